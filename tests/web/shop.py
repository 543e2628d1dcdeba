"""A plant whose plans can be worked out by hand, and a way to save it as Excel does."""

from prodplan.workbook.template import write_plant
from tests.plants import tiny_plant

LATHE = {"saturday_limit": 20, "saturday_cost": 5, "night_limit": 40, "night_cost": 9}
DEMAND = {"Gear": [40, 120], "Pin": [20, 50]}


def shop(demand=DEMAND):
    """Costs 200. Of February's 70 h too many, 50 are built ahead at 1, and Saturdays give 30 at 5."""
    parts = {"Pin": {"holding_cost": 2}} if "Pin" in demand else {}
    return tiny_plant(demand, parts=parts, machines={"Lathe": LATHE})


def save_as_excel_does(plant, path, meanwhile=lambda: None):
    lock, draft, old = (path.with_name(name) for name in (f"~${path.name}", "7F3A2B10", "9C41D2E0.tmp"))
    lock.write_bytes(b"owner")
    write_plant(plant, draft)
    path.rename(old)
    meanwhile()
    draft.rename(path)
    old.unlink()
