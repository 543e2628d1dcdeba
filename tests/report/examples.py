"""Small plants whose plans can be worked out by hand, and ways to read their reports back."""

from python_calamine import CalamineWorkbook

from prodplan.planning.planner import plan_plant
from prodplan.report.files import save_plan
from prodplan.report.plan.content import PlanContent
from prodplan.report.table import NOTHING
from tests.plants import tiny_plant

SATURDAYS = {"Lathe": {"saturday_limit": 20, "saturday_cost": 5}}
AWKWARD_TEXTS = (
    "=1+1",
    "<script>alert(1)</script>",
    "[red]x[/red]",
    "00123",
    "1E5",
    "two  words ",
    "bell\x07 \x1b[31mescape",
    "_x0041_",
    "<r>rich</r>",
    "http://example.invalid/",
    "{0} & 'Peça' \"歯車\"",
)


def fitting_plant():
    """February needs 150 h: 100 regular, 40 built ahead at 1 each, and 10 of Saturdays at 5."""
    return tiny_plant({"Gear": [60, 150]}, machines=SATURDAYS)


def short_plant():
    """250 h are needed and 240 can be had."""
    return tiny_plant({"Gear": [100, 150]}, machines=SATURDAYS)


def infeasible_plant():
    return tiny_plant({"Gear": [130]}, parts={"Gear": {"min_production": 130}}, machines=SATURDAYS)


def awkward_plant():
    """Each awkward text names a part, a machine and a description; some also name the months."""
    plant = tiny_plant(
        {text: [60, 150] for text in AWKWARD_TEXTS},
        parts={text: {"description": text} for text in AWKWARD_TEXTS},
        machines={text: SATURDAYS["Lathe"] | {"description": text} for text in AWKWARD_TEXTS},
        times={text: {text: 1} for text in AWKWARD_TEXTS},
    )
    return plant.model_copy(update={"months": ("=A1/'[x]", "</script>\x02"), "name": "R&D <b>\x1b"})


def summary_of(plant, **options):
    return PlanContent(plan_plant(plant, **options)).summary


def saved_plan(plant, folder, **options):
    """The paths of the workbook and the page."""
    return save_plan(plan_plant(plant, **options), folder / "plan.xlsx")


def read_sheets(path):
    with CalamineWorkbook.from_path(path) as book:
        return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def records(rows):
    header, *body = rows
    return [dict(zip(header, row, strict=True)) for row in body]


def all_text(rows):
    return "\n".join(cell for row in rows for cell in row if isinstance(cell, str))


def table_of(tables, title):
    return next(table for table in tables if table.title == title)


def rows_of(table):
    """As a reader sees them."""
    headers = [column.header for column in table.columns]
    return records([headers, *zip(*map(table.texts, table.columns), strict=True)])


def sentence(texts, opening):
    return next(text for text in texts if text.startswith(opening))


def number(text):
    return 0.0 if text == NOTHING else float(text.replace(",", ""))
