"""An invented machine shop that makes parts for farm gearboxes, with orders that peak before the harvest."""

from prodplan.plant.faults import some_of
from prodplan.plant.fields import TIERS
from prodplan.plant.look_up import Place, look_up, uses_formula
from prodplan.plant.model import Plant

MONTHS = ("2027-03", "2027-04", "2027-05", "2027-06")
WORKING_DAYS = (22, 21, 20, 22)
RATES = {"holding_rate": 0.03, "saturday_cost": 12, "night_cost": 16, "sunday_cost": 20}

_MACHINE_COLUMNS = (
    "description",
    "hours_per_day",
    "utilization",
    "saturday_limit",
    "night_limit",
    "sunday_limit",
)
_MACHINES = {
    "Lathe": ("CNC lathe with bar feeder", 24, 0.85, 48, 30, 32),
    "Mill": ("Horizontal machining centre", 16, 0.85, 32, 40, 16),
    "Drill": ("Radial drill", 9, None, 24, 20, None),
    "Hobber": ("Gear hobber", 16, 0.8, 24, 20, 24),
    "Broach": ("Keyway and spline broach", 8, None, 24, None, None),
    "Grinder": ("Cylindrical grinder", 16, 0.8, 32, 30, 16),
}

# Code, description, unit cost, opening stock, safety stock; minutes on each machine above; demand by month.
_PARTS = (
    ("SH-101", "Input shaft 25 mm", 64, 40, 20, (9, 0, 0, 0, 0, 8), (140, 170, 260, 220)),
    ("SH-102", "Input shaft 35 mm", 82, 30, 15, (11, 0, 0, 0, 0, 10), (90, 120, 180, 160)),
    ("SH-103", "Output shaft 40 mm", 108, 25, 15, (14, 4, 0, 0, 0, 12), (110, 130, 210, 180)),
    ("SH-104", "Output shaft 55 mm", 156, 10, 10, (19, 5, 0, 0, 0, 15), (45, 60, 95, 80)),
    ("SH-105", "Layshaft", 71, 20, 0, (10, 0, 0, 0, 0, 9), (80, 90, 150, 120)),
    ("SH-106", "Splined drive shaft", 134, 15, 10, (15, 0, 0, 12, 0, 11), (60, 85, 130, 115)),
    ("SH-107", "Idler spindle", 29, 60, 0, (5, 0, 2, 0, 0, 4), (160, 180, 270, 230)),
    ("SH-108", "Worm shaft", 188, 8, 5, (22, 0, 0, 18, 0, 20), (25, 30, 50, 45)),
    ("GR-201", "Spur gear 18 teeth", 47, 70, 30, (4, 0, 0, 9, 3, 3), (180, 220, 340, 290)),
    ("GR-202", "Spur gear 32 teeth", 68, 45, 20, (5, 0, 0, 14, 3, 3), (130, 150, 240, 200)),
    ("GR-203", "Spur gear 54 teeth", 112, 20, 10, (8, 0, 4, 22, 4, 4), (60, 80, 120, 105)),
    ("GR-204", "Helical gear 24 teeth", 96, 25, 10, (5, 0, 0, 15, 3, 5), (70, 95, 150, 130)),
    ("GR-205", "Helical gear 47 teeth", 149, 12, 10, (8, 0, 4, 26, 4, 6), (40, 55, 90, 75)),
    ("GR-206", "Ring gear", 265, 6, 0, (18, 0, 9, 38, 0, 0), (15, 20, 35, 30)),
    ("GR-207", "Planet gear", 39, 90, 40, (3, 0, 0, 7, 0, 4), (210, 270, 420, 360)),
    ("GR-208", "Sun gear", 58, 30, 0, (4, 0, 0, 10, 4, 3), (70, 90, 140, 120)),
    ("GR-209", "Bronze worm wheel", 224, 5, 0, (10, 0, 0, 24, 4, 0), (25, 30, 50, 45)),
    ("GR-210", "Chain sprocket", 34, 50, 0, (4, 0, 3, 6, 3, 0), (120, 140, 190, 150)),
    ("HS-301", "Gearbox housing, small", 198, 20, 10, (0, 28, 10, 0, 0, 0), (90, 110, 170, 150)),
    ("HS-302", "Gearbox housing, large", 345, 8, 5, (0, 46, 15, 0, 0, 0), (45, 60, 95, 80)),
    ("HS-303", "Right-angle housing", 276, 5, 0, (0, 39, 12, 0, 0, 0), (25, 30, 50, 45)),
    ("HS-304", "Planet carrier", 142, 15, 0, (9, 17, 6, 0, 5, 0), (70, 90, 140, 120)),
    ("HS-305", "Bearing housing", 56, 40, 20, (6, 6, 4, 0, 0, 0), (150, 170, 240, 210)),
    ("HS-306", "Inspection cover", 21, 60, 0, (0, 4, 3, 0, 0, 0), (135, 170, 265, 230)),
    ("HS-307", "Motor adapter", 88, 10, 0, (9, 9, 5, 0, 0, 0), (40, 45, 70, 60)),
    ("FL-401", "Drive flange", 52, 35, 15, (7, 0, 5, 0, 4, 0), (110, 130, 200, 170)),
    ("FL-402", "Blind end cap", 18, 80, 0, (3, 0, 2, 0, 0, 0), (200, 240, 360, 310)),
    ("FL-403", "Seal end cap", 24, 70, 30, (4, 0, 2, 0, 0, 0), (190, 230, 350, 300)),
    ("FL-404", "Torque arm", 61, 0, 0, (0, 11, 5, 0, 0, 0), (30, 40, 60, 50)),
    ("CP-501", "Coupling hub", 43, 40, 20, (5, 3, 0, 0, 4, 0), (120, 150, 220, 190)),
    ("CP-502", "Splined sleeve", 57, 25, 0, (5, 0, 0, 0, 7, 4), (80, 100, 160, 140)),
    ("CP-503", "Clutch dog", 79, 10, 0, (6, 10, 0, 0, 6, 0), (35, 50, 80, 65)),
    ("CP-504", "Shear-bolt yoke", 66, 20, 10, (6, 8, 4, 0, 6, 0), (65, 85, 135, 110)),
    ("CP-505", "Selector fork", 48, 15, 0, (0, 9, 3, 0, 0, 0), (35, 50, 80, 65)),
    ("BU-601", "Bronze bush", 14, 150, 60, (2, 0, 0, 0, 0, 0), (380, 450, 680, 590)),
    ("BU-602", "Hardened sleeve", 27, 50, 0, (3, 0, 0, 0, 0, 5), (140, 160, 250, 210)),
    ("BU-603", "Spacer ring", 9, 200, 0, (1.5, 0, 0, 0, 0, 1), (420, 500, 760, 660)),
    ("BU-604", "Lock nut", 12, 100, 50, (2, 1.5, 0, 0, 0, 0), (240, 290, 440, 380)),
    ("PL-701", "V-belt pulley", 45, 20, 0, (8, 0, 2, 0, 3, 0), (70, 80, 100, 90)),
    ("PL-702", "Brake drum", 118, 6, 0, (16, 0, 6, 0, 4, 7), (0, 40, 0, 60)),
)

_SCENARIOS = {
    "No Sundays": [{"field": "sunday_limit", "set": 0}],
    "No overtime": [{"field": "overtime_limit", "set": 0}],
    "Two more hobber Saturdays": [
        {"field": "saturday_limit", "machine": "Hobber", "month": "2027-05", "add": 16}
    ],
    "Orders up 5%": [{"field": "demand", "scale": 1.05}],
    "Half the nights, more Saturdays": [
        {"field": "night_limit", "scale": 0.5},
        {"field": "saturday_limit", "add": 16},
    ],
}


def example_plant() -> Plant:
    parts, routing, demand = [], [], {}
    for code, description, cost, opening, safety, minutes, quantities in _PARTS:
        stock = {"opening_stock": opening or None, "safety_stock": safety or None}
        parts.append({"part": code, "description": description, "unit_cost": cost, **stock})
        times = zip(_MACHINES, minutes, strict=True)
        routing += [{"part": code, "machine": name, "minutes_per_unit": time} for name, time in times if time]
        demand[code] = quantities
    routing.append({"part": "BU-601", "route": "bought in", "extra_cost": 1.8})
    return Plant(
        months=MONTHS,
        parts=parts,
        machines=[
            {"machine": name, **dict(zip(_MACHINE_COLUMNS, row, strict=True))}
            for name, row in _MACHINES.items()
        ],
        routing=routing,
        demand=demand,
        calendar=[{"month": t, "working_days": days} for t, days in zip(MONTHS, WORKING_DAYS, strict=True)],
        parts_by_month=[{"part": "HS-301", "month": "2027-04", "receipts": 30}],
        machines_by_month=[{"machine": "Grinder", "month": "2027-04", "working_days": 18}],
        settings=RATES,
        scenarios=[{"name": name, "changes": changes} for name, changes in _SCENARIOS.items()],
    )


def rates_left_in(plant: Plant) -> str | None:
    """An alert, if a plant of other parts is still costed at the example's rates. Two alike may be chance."""
    alike = [name for name, rate in RATES.items() if getattr(plant.settings, name) == rate]
    codes = {code for code, *_ in _PARTS}
    if len(alike) < 3 or 2 * sum(row.part in codes for row in plant.parts) > len(plant.parts):
        return None
    figures = look_up(plant)
    matters = {f"{tier}_cost": limit > 0 for tier, limit in zip(TIERS, figures.tier_limit, strict=True)}
    matters["holding_rate"] = uses_formula("holding_cost", figures.places)
    in_force = [name for name in alike if (matters[name] & (figures.places[name] == Place.SETTINGS)).any()]
    if not in_force:
        return None
    return (
        f"Settings still has the example's {some_of([f'{name} of {RATES[name]:g}' for name in in_force])}. "
        "These rates decide how much is built ahead and how much overtime is booked, so replace them with "
        "your own. If they are yours too, give them in columns of Parts and Machines instead."
    )
