"""What planners call our sheets, columns and values, in English, Portuguese and Spanish.

Case, accents, spacing and small words such as "of" and "de" make no difference. Names after a | are vague:
they count only when nothing better is there, and the user is told. A fault under one of these names
refuses the workbook, so none is ever removed, and new ones go in `loose_names`.
"""

SHEETS = {
    "Parts": "part, items, item, products, skus, part list, part master, item master, pecas, peca, itens, "
    "produtos, piezas, articulos, productos | materials, materiais, materiales, partes",
    "Machines": "machine, work centres, work centers, workcentre, workcenter, resources, maquinas, maquina, "
    "centros de trabalho, centros de trabajo, recursos | equipment, equipamentos, equipos, capacity, "
    "capacidade, capacidad",
    "Routing": "routings, routes, roteiro, roteiros, roteiro de producao, roteiro de fabricacao, rotas, "
    "rutas, ruta, hoja de ruta | operations, times, process times, operacoes, tempos, operaciones, tiempos",
    "Demand": "demands, demanda, demandas | forecast, sales forecast, orders, sales, previsao, previsao de "
    "vendas, vendas, pedidos, pronostico, prevision, ventas",
    "Components": "component, componentes",
    "Calendar": "calendario | working days, dias uteis, dias habiles",
    "Parts by month": "part by month, items by month, products by month, parts monthly, pecas por mes, "
    "itens por mes, produtos por mes, piezas por mes, articulos por mes, productos por mes",
    "Machines by month": "machine by month, work centres by month, work centers by month, machines monthly, "
    "maquinas por mes, recursos por mes | capacity by month",
    "Settings": "setting, configuracoes, configuracao, configuracion, ajustes | parameters, options, "
    "config, parametros, opcoes, opciones",
    "Headers": "header, cabecalhos, encabezados",
    "Scenarios": "scenario, cenarios, cenario, escenarios, escenario | what if",
}

COLUMNS = {
    "part": "sku, part no, part number, part code, part id, item code, item no, item number, item id, "
    "product code, product id, pn, peca, codigo da peca, codigo do item, codigo do produto, pieza, codigo "
    "de pieza, articulo, codigo de articulo, codigo de producto, part month, part machine | item, code, "
    "codigo, cod, product, produto, producto, parte, article, material, referencia, id, parts, items, "
    "products, pecas, piezas, part name, name, nome, nombre",
    "machine": "work centre, work center, resource, machine name, machine code, machine id, maquina, centro "
    "de trabalho, centro de trabajo, recurso | wc, workstation, equipment, equipamento, equipo, line, "
    "linha, linea, machines, maquinas",
    "description": "descricao, descripcion, desc, part description, item description, denominacao | part "
    "name, item name, product name, name, nome, nombre, product, produto, producto",
    "month": "period, mes, periodo, week, semana | months, date, due date, due, data, fecha, day, dia",
    "quantity": "qty, demand, quantidade, qtd, qtde, cantidad, demanda | units, forecast, volume, amount, "
    "unidades, previsao, pronostico",
    "unit_cost": "cost per unit, unit value, standard cost, std cost, custo unitario, custo por unidade, "
    "costo unitario, coste unitario, valor unitario | cost, custo, costo, coste",
    "holding_rate": "carrying rate, taxa de estocagem, taxa de armazenagem, taxa de manutencao, tasa de "
    "almacenamiento, tasa de mantenimiento",
    "holding_cost": "carrying cost, storage cost, inventory cost, custo de estocagem, custo de estoque, "
    "custo de armazenagem, costo de almacenamiento, coste de almacenamiento, costo de inventario",
    "production_cost": "manufacturing cost, custo de producao, costo de produccion, coste de produccion",
    "opening_stock": "initial stock, starting stock, opening inventory, initial inventory, beginning "
    "inventory, starting inventory, on hand, stock on hand, current stock, estoque inicial, saldo inicial, "
    "estoque atual, inventario inicial, stock inicial, existencia inicial, existencias iniciales | stock, "
    "inventory, estoque, inventario, existencias",
    "safety_stock": "min stock, stock min, estoque min, minimum stock, buffer stock, estoque de seguranca, "
    "estoque minimo, stock de seguridad, inventario de seguridad, stock minimo, inventario minimo",
    "below_safety_cost": "custo abaixo da seguranca, costo bajo seguridad",
    "closing_stock": "ending stock, final stock, closing inventory, ending inventory, final inventory, "
    "estoque final, saldo final, inventario final, stock final",
    "max_stock": "maximum stock, stock max, estoque max, max inventory, maximum inventory, stock limit, "
    "estoque maximo, stock maximo, inventario maximo",
    "total_required": "total requirement, total requerido, total necessario, quantidade total requerida",
    "min_production": "minimum production, producao minima, produccion minima",
    "max_production": "maximum production, producao maxima, produccion maxima",
    "late_cost": "backlog cost, backorder cost, lateness cost, custo de atraso, costo de atraso, costo de "
    "retraso, coste de retraso",
    "lost_sale_cost": "lost sales cost, custo de venda perdida, costo de venta perdida, coste de venta "
    "perdida",
    "firm_demand": "demanda firme, demanda en firme",
    "receipts": "scheduled receipts, recebimentos, recepciones | entradas",
    "priority": "prioridade, prioridad",
    "whole_units": "unidades inteiras, unidades enteras | integer, inteiro, entero",
    "regular_hours": "normal hours, available hours, hours available, capacity hours, hours per month, "
    "horas normais, horas regulares, horas disponiveis, horas normales, horas disponibles | capacity, "
    "hours, capacidade, capacidad, horas",
    "utilization": "utilisation, utilization rate, utilisation rate, utilizacao, taxa de utilizacao, "
    "utilizacion",
    "working_days": "work days, business days, dias uteis, dias de trabalho, dias habiles, dias laborables, "
    "dias laborales, dias de trabajo | days, dias",
    "hours_per_day": "daily hours, hrs per day, horas por dia, horas diarias, horas al dia",
    "saturday_limit": "saturday hours, sat limit, max saturday hours, limite sabado, horas sabado",
    "night_limit": "night hours, max night hours, limite noite, limite noturno, horas noturnas, limite "
    "noche, limite nocturno, horas nocturnas",
    "sunday_limit": "sunday hours, sun limit, max sunday hours, limite domingo, horas domingo",
    "saturday_cost": "sat cost, custo sabado, costo sabado, coste sabado",
    "night_cost": "custo noite, custo noturno, costo noche, costo nocturno, coste noche, coste nocturno",
    "sunday_cost": "sun cost, custo domingo, costo domingo, coste domingo",
    "hours_per_unit": "hrs per unit, h per unit, hours per piece, hours per part, horas por unidade, horas "
    "por peca, horas por unidad, horas por pieza | hours, hrs, horas",
    "minutes_per_unit": "min per unit, mins per unit, minutes per piece, minutes per part, minutos por "
    "unidade, minutos por peca, minutos por unidad, minutos por pieza | minutes, minutos",
    "seconds_per_unit": "sec per unit, secs per unit, seconds per piece, seconds per part, segundos por "
    "unidade, segundos por peca, segundos por unidad, segundos por pieza | seconds, segundos",
    "units_per_hour": "pieces per hour, parts per hour, pcs per hour, units per h, pcs per h, uph, unidades "
    "por hora, pecas por hora, piezas por hora",
    "time": "time per unit, unit time, cycle time, run time, processing time, standard time, tempo, tempo "
    "unitario, tempo de ciclo, tempo padrao, tiempo, tiempo unitario, tiempo de ciclo",
    "route": "rota, ruta, roteiro, alternative, alternativa | routing",
    "extra_cost": "additional cost, custo extra, custo adicional, costo extra, costo adicional, coste "
    "extra, coste adicional",
    "setting": "parameter, option, parametro, configuracao, configuracion, ajuste, opcao, opcion | "
    "settings, name, key, nome, nombre",
    "value": "valor | values",
    "discount_factor": "fator de desconto, factor de descuento",
    "routing_unit": "unidade do roteiro, unidad de ruta",
    "routing_machines": "maquinas do roteiro, maquinas de ruta",
    "scenario": "scenario name, cenario, escenario | name, nome, nombre",
    "field": "figure, campo",
    "set": "set to, definir, fijar",
    "add": "somar, adicionar, sumar",
    "scale": "multiply, multiply by, multiplicar, escalar, escala | factor, fator",
    "demand": "demanda",
    "header": "column, cabecalho, coluna, encabezado, columna",
    "means": "meaning, significa, significado",
    "sheet": "file, planilha, aba, hoja",
    "overtime_limit": "overtime limits, overtime, limite de horas extras, limite de horas extra, horas "
    "extras",
}

# Headers that point at one of our columns without saying enough to be read as it.
INCOMPLETE = {
    "saturday_limit": "saturday, saturdays, sabado, overtime, overtime limit, overtime hours, horas extras",
    "night_limit": "night, nights, noite, noche",
    "sunday_limit": "sunday, sundays, domingo",
    "saturday_cost": "overtime cost, custo hora extra, costo hora extra",
    "safety_stock": "safety",
    "opening_stock": "opening",
    "closing_stock": "closing",
    "holding_cost": "holding",
    "discount_factor": "discount, discount rate",
}

# Columns that describe a part, and so are no period of Demand and no machine of Routing.
DESCRIPTIVE = (
    "note, notes, comment, comments, remarks, unit, units, uom, unit of measure, family, group, category, "
    "customer, supplier, price, unit price, weight, abc, class, status, no, row, index, line, rank, obs, "
    "observacao, observacoes, observaciones, notas, comentarios, unidade, unidad, familia, grupo, "
    "categoria, cliente, preco, precio, peso"
)
TOTALS = (
    "total, totals, grand total, subtotal, sum, average, avg, ytd, totais, total geral, soma, media, "
    "totales, total general, suma, promedio"
)

UNLIMITED = "unlimited, no limit, infinite, inf, ilimitado, ilimitada, sem limite, sin limite"
YES = "yes, y, true, 1, sim, si, s, verdadeiro, verdadero"
NO = "no, n, false, 0, nao, falso"
ROUTING_MACHINES = {"all": "todas, todos", "any": "qualquer, cualquiera"}

# A column or a period of Demand that holds what is already late.
PAST_DUE = (
    "past due, pastdue, overdue, backlog, backorder, backorders, back orders, arrears, atraso, atrasado, "
    "atrasados, vencido, vencidos, vencida, retraso, retrasado"
)
# Columns that say where a row's stock or demand is.
SITES = (
    "plant, site, warehouse, whse, whs, wh, location, loc, sloc, org, organization, bin, lot, branch, "
    "facility, factory, company, depot, dc, werks, lgort, planta, filial, fabrica, armazem, deposito, "
    "local, almacen, bodega, sucursal, centro"
)
BESIDE_A_SITE = "code, number, id, name, storage, stor, shipping, supplying, production, distribution, serial"
