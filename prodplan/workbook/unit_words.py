"""The words in which a header or a cell gives a unit, without accents and in lower case."""


def _by_word(lists: dict[str, str]) -> dict[str, str]:
    return {word: meaning for meaning, words in lists.items() for word in (meaning, *words.split())}


TIMES = _by_word(
    {
        "hours": "h hr hrs hour hora horas",
        "minutes": "min mins minute minuto minutos",
        "seconds": "s sec secs second seg segundo segundos",
    }
)
PERIODS = _by_word(
    {
        "shift": "shifts turno turnos",
        "day": "days d dia dias workdays",
        "week": "weeks wk wks sem semana semanas",
        "month": "months mo mth mes meses",
        "quarter": "quarters qtr trimestre",
        "year": "years yr annum ano anos",
    }
)
EVERY_PERIOD = {
    word: period
    for period, words in {
        "day": "daily diario diaria diarias diarios",
        "week": "weekly semanal semanais semanales",
        "month": "monthly mensal mensais mensual mensuales",
        "quarter": "quarterly trimestral",
        "year": "yearly annual annually anual anuais anuales pa aa",
    }.items()
    for word in words.split()
}
MULTIPLES = {
    word: size
    for size, words in {
        0.01: "cents centavos",
        12: "dozen dozens doz dz duzia duzias docena docenas",
        100: "hundred hundreds cento centena centenas",
        1e3: "k thousand thousands ths tsd mil milhar milhares milheiro miles millar millares",
        1e6: "million millions mio mn milhao milhoes millon millones",
    }.items()
    for word in words.split()
}
PIECE = "pieces"
PACKS = _by_word(
    {
        "boxes": "box bx cx caixa caixas caja cajas case cases cs carton cartons ctn",
        "pallets": "pallet pal plt palete paletes palet palets",
        "packs": "pack pk pct pacote pacotes paquete paquetes bag bags saco sacos",
    }
)
MEASURES = PACKS | _by_word(
    {
        PIECE: "piece pc pcs pce ea each st stk un und unid unit units parts nos peca pecas pieza piezas "
        "pz pza pzas unidade unidades unidad",
        "kg": "kgs kilo kilos kilogram kilograms quilos",
        "g": "gram grams gramas gramos",
        "tonnes": "t ton tons tonne tonelada toneladas",
        "lb": "lbs pounds",
        "metres": "m meter meters metre metro metros",
        "litres": "l lt liter liters litre litro litros",
    }
)
# Of pieces, but not of how many.
GROUPS = frozenset(["lot", "batch", "lote", "order", "run", "cycle", "ciclo", "c", "set"])
MONEY = frozenset(["$", "€", "£", "usd", "eur", "gbp", "brl", "mxn", "value", "valor"])
PER = frozenset(["/", "per", "por", "p", "ao", "al", "a"])
NO_UNITS = frozenset(["actuals", "sales", "orders", "pedidos", "vendas", "ventas", "periods", "periodos"])
# These say nothing of the unit.
NEUTRAL = frozenset(
    [
        "in",
        "of",
        "x",
        "r",
        "us",
        "em",
        "en",
        "de",
        "net",
        "gross",
        "total",
        "max",
        "std",
        "standard",
        "avg",
        "available",
        "productive",
        "machine",
        "maquina",
        "decimal",
        "period",
        "periodo",
    ]
)
