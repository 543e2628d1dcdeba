"""Words that tell whether figures which were left out would change the plan. They are matched loosely."""

from enum import Enum, auto
from typing import NamedTuple

# The status of an order line.
CLOSED = (
    "cancelled, canceled, closed, completed, complete, delivered, fully delivered, shipped, fully shipped, "
    "fulfilled, rejected, deleted, void, voided, invoiced, cancelado, cancelada, encerrado, fechado, "
    "entregue, faturado, atendido, eliminado, anulado, anulada, cerrado, entregado, facturado, rechazado"
)
OPEN = (
    "open, open order, released, confirmed, firm, active, approved, new, ok, to deliver, to deliver and "
    "bill, not delivered, not yet processed, in progress, in process, in production, sales order, sale, "
    "backorder, overdue, liberado, confirmado, firme, aprovado, aprobado, ativo, activo, abierto"
)
# Of a line, a part or a machine that may not count.
DOUBTFUL = (
    f"{CLOSED}, partially, partly, partial, parcial, draft, quotation, quote, hold, blocked, obsolete, "
    "inactive, discontinued, phase out, archived, expired, superseded, down, out of service, broken, "
    "scrapped, decommissioned, retired, stopped, maintenance, repair, quarantine, damaged, inspection, "
    "bloqueado, inativo, inativa, inactivo, inactiva, obsoleto, obsoleta, descontinuado, orcamento, "
    "cotizacion, borrador, parada, manutencao, mantenimiento, quarentena, cuarentena"
)
# Rows of Demand that do not simply add to the others.
KINDS_OF_DEMAND = (
    "forecast, fcst, previsao, pronostico, prevision, budget, actual, actuals, history, return, returns, "
    "devolucao, devolucion, credit memo, credit note, quotation, quote, cancelled, canceled, cancelado, "
    "rejected"
)
OTHER_THAN_DEMAND = "fc, stock, on hand, receipts, supply, production, purchase, transfer, price, revenue"
UNIT_HEADERS = "unit, uom, um, u m, bun, su, measure, medida"
STATUS_HEADERS = "status, state, situacao, estado, estatus, lifecycle, condition, stock type, stock category"
IN_USE_HEADERS = "active, valid, enabled, ativo, ativa, activo, activa"
OUT_OF_USE_HEADERS = (
    "blocked, block, obsolete, inactive, deleted, deletion, cancelled, canceled, closed, rejection, hold, "
    "bloqueado, bloqueio, cancelado, encerrado, residuo, phantom, fantasma"
)
# A header with one of these describes, whatever else it says.
DESCRIBING = (
    "last, previous, prior, old, history, historic, ytd, ly, sold, anterior, ultimo, ultima, next, date, "
    "name, description, descricao, descripcion, text, note, notes, comment, comments, remarks, group, "
    "class, category, family, account, location, bin, turnover, turns, value, valor, revenue, price, "
    "margin, weight, peso, power, kw, kwh, built, age, supervisor, leader, manager, phone, drawing, "
    "interval, shelf, amount, tax, discount, planner, buyer, rep, pack, embalagem, pallet, reorder, rpm, "
    "feed, temperature, usd, eur, brl"
)
NOT_MACHINES = "operators, employees, workers, people, persons, operadores, axes, tools, parts"
NO_KIND_OF_ROW = "customer, cliente, operation, drawing, line number, item number, quantity"
IDENTIFYING = "number, code, id, ean, barcode, document, reference, ref, position"
QUANTITIES = (
    "quantity, unit, demand, demanda, forecast, previsao, pronostico, ordered, orders, open, balance, "
    "saldo, delivered, shipped, issued, invoiced, billed, picked, firm, actual, probability, entregue, "
    "entregada, returned, cancelled"
)


class Matters(Enum):
    """When a column changes the answer."""

    UNLESS_ZERO = auto()
    UNLESS_ONE = auto()
    UNLESS_WHOLE = auto()  # a share, as 1 or as 100
    IF_A_PART_HAS_SEVERAL = auto()
    IF_MIXED = auto()


class Concept(NamedTuple):
    sheets: str
    words: str
    matters: Matters
    mend: str


_HOURS = "Machines, Machines by month, Calendar, Settings"
_PARTS = "Parts, Parts by month, Settings"
_STOCK_WORDS = (
    "stock, hand, on order, ordered, transit, transito, reserved, reservado, allocated, committed, empenho, "
    "empenhado, blocked, bloqueado, inspection, insp, quarantine, wip, saldo, available, balance, safety, "
    "min quantity, max quantity, incoming, outgoing, purchase order, purchase orders"
)
CONCEPTS = (
    Concept(
        f"{_HOURS}, Routing",
        "efficiency, oee, availability, disponibilidade, disponibilidad, performance, uptime, productivity, "
        "produtividade, productividad, rendimento, rendimiento, utilization, utilisation, utilizacao, "
        "utilizacion, quality, factor, fator",
        Matters.UNLESS_WHOLE,
        "Allow for it in the machine's utilization or regular_hours.",
    ),
    Concept(_HOURS, "shift", Matters.UNLESS_ONE, "Count all shifts in hours_per_day or regular_hours."),
    Concept(
        f"{_HOURS}, Routing",
        "machines, count, parallel, resources, recursos, concurrent, stations, lines, copies, indiv",
        Matters.UNLESS_ONE,
        "Give the number of identical machines as machine_count in Machines.",
    ),
    Concept(
        f"{_PARTS}, Routing, Machines",
        "setup, troca, teardown, cleaning, cleanup, limpeza, limpieza",
        Matters.UNLESS_ZERO,
        "Give it as setup_hours or setup_cost in Routing.",
    ),
    Concept(
        _HOURS,
        "downtime, down, maintenance, manutencao, mantenimiento, break, breaks, shutdown, stop, stops, "
        "parada, paradas, holiday, holidays, feriados, festivos, absence, loss, losses, perdas, reserved",
        Matters.UNLESS_ZERO,
        "Take it off regular_hours or working_days.",
    ),
    Concept(
        _HOURS,
        "overtime, extra, extras",
        Matters.UNLESS_ZERO,
        "Give overtime as saturday_limit, night_limit or sunday_limit, each with its cost.",
    ),
    Concept(
        f"{_PARTS}, Routing, Components, Machines",
        "scrap, reject, rejects, waste, perda, perdas, loss, defect, defects, rework, retrabalho",
        Matters.UNLESS_ZERO,
        "Give a part's loss as scrap_rate in Parts, and a component's in its quantity.",
    ),
    Concept(
        f"{_PARTS}, Routing, Components, Machines",
        "yield, rendimento, rendimiento",
        Matters.UNLESS_WHOLE,
        "Give the share that is lost as scrap_rate in Parts.",
    ),
    Concept(
        "Routing, Components",
        "base, lot, quantity, cavities, cavity, cavidades, divisor, unit cycle",
        Matters.UNLESS_ONE,
        "If a row's figure is for this many units, name the column base_quantity.",
    ),
    Concept(
        _PARTS,
        "lot, moq, eoq, multiple, rounding, min order, max order, order quantity, cavities, cavidades",
        Matters.UNLESS_ONE,
        "Give it as min_lot, lot_multiple or max_production.",
    ),
    Concept(
        f"{_PARTS}, Routing, Components",
        "lead, leadtime, lt, prazo, plazo, delivery time, production time, processing time, replenishment, "
        "offset",
        Matters.UNLESS_ZERO,
        "Days are not guessed into periods: give whole periods as lead_time in Parts.",
    ),
    Concept(
        f"{_PARTS}, Demand, Stock",
        "past due, overdue, backlog, backorder, backorders, atraso, atrasado, vencido, open order, open "
        "orders, demand, demanda, forecast, previsao",
        Matters.UNLESS_ZERO,
        'Give it in Demand, under its month or under "Past due".',
    ),
    Concept(
        f"{_PARTS}, Demand, Stock",
        _STOCK_WORDS,
        Matters.UNLESS_ZERO,
        "Count it in opening_stock, safety_stock or receipts.",
    ),
    Concept(
        "Parts, Demand, Stock, Components",
        "conversion, conversao, factor, fator",
        Matters.UNLESS_ONE,
        "Give all of a part's quantities in one unit.",
    ),
    Concept(
        "Routing, Components",
        "version, revision, rev, revisao, alternative, alternate, alt, alternativa, variant, counter, "
        "valid, validity, effective, plant, site, planta, filial, werks, bom, routing, roteiro",
        Matters.IF_A_PART_HAS_SEVERAL,
        "All of a part's rows were added up. Keep one version of each part, or in Routing name the column "
        "route.",
    ),
    Concept("Parts", "currency, crcy, moeda, moneda", Matters.IF_MIXED, "Give all costs in one currency."),
    Concept(
        "Demand",
        "order type, document type, doc type, saty, auart, requirement type, demand type, line type, entry "
        "type, item category, order category, fiscal year, fy, exercicio, ejercicio",
        Matters.IF_MIXED,
        "Lines of every kind were added up. Delete those that are not to be made.",
    ),
    Concept(
        "Demand",
        "type, version, scenario, cenario, key figure, measure, snapshot",
        Matters.IF_A_PART_HAS_SEVERAL,
        "Lines of every kind were added up. Delete those that are not to be made.",
    ),
)

# The names of sheets that were not used.
SHEETS_SET_ASIDE = (
    "old, copy, backup, bak, unused, antigo, antiga, copia, viejo, anterior, archive, history, historico, "
    "last, actuals, notes, read me, readme, summary, resumo, resumen, report, chart, prices, price list, log"
)
SHEETS_THAT_MATTER = (
    "capacity, capacities, hour, shift, availability, downtime, maintenance, shutdown, shutdowns, "
    "manutencao, mantenimiento, paradas, oee, efficiency, overtime, stock, on hand, saldo, saldos, order, "
    "orders, pedidos, forecast, forecasts, demand, demanda, previsao, backlog, receipts, purchases, wip, "
    "bom, bill, component, estrutura, setup, lot, scrap, lead, routing, routings, roteiro"
)
HOLIDAY_SHEETS = "holidays, feriados, festivos, shutdown, shutdowns, shift"
