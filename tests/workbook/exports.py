"""A tiny plant whose sheets a test replaces with those of an export, typed as rows of text."""

import re
from datetime import date

from prodplan.plant import plausibility
from prodplan.plant.look_up import look_up

TINY = {
    "Parts": "part|unit_cost / CAM|20 / ROD|5",
    "Machines": "machine|regular_hours / Saw|90 / Mill|120",
    "Routing": "part|machine|hours_per_unit / CAM|Saw|0.25 / CAM|Mill|0.5 / ROD|Saw|0.1",
    "Demand": "part|2027-04|2027-05|2027-06 / CAM|40|0|70 / ROD|10|20|30",
}
WEEKLY = "part|W14|W15|W16 / CAM|40|0|70 / ROD|10|20|30"


def rows_of(text):
    """Rows are parted by " / " and cells by "|". Numbers and dates become such, unless they start with '."""

    def cell(typed):
        if re.fullmatch(r"\d{4}-\d\d-\d\d", typed):
            return date.fromisoformat(typed)
        return float(typed) if re.fullmatch(r"-?\d+(\.\d+)?", typed) else typed.removeprefix("'") or None

    return [[cell(typed.strip()) for typed in row.split("|")] for row in text.split(" / ")]


def export(**sheets):
    """None takes a sheet away."""
    named = TINY | {name.replace("_", " "): text for name, text in sheets.items()}
    return {name: rows_of(text) for name, text in named.items() if text is not None}


def in_force(plant):
    """What a plan would be made from."""
    figures = look_up(plant)
    routes = figures.routes
    found = {
        name: (1.0 * getattr(figures, name)).round(9).tolist() for name in figures.values if name != "earlier"
    }
    return {name: repr(values) for name, values in found.items()} | {
        "parts": figures.parts,
        "hours": routes.hours.round(9).tolist(),
        "setups": routes.setup_hours.round(9).tolist(),
        "routes": routes.start.tolist(),
        "machines": routes.machine.tolist(),
        "bill": (
            figures.bill.parent.tolist(),
            figures.bill.component.tolist(),
            figures.bill.quantity.tolist(),
        ),
    }


def all_alerts(plant):
    return [*plant.alerts, *plausibility.alerts(look_up(plant))]
