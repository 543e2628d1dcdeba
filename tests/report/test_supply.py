from itertools import pairwise

from prodplan.planning.planner import plan_plant
from prodplan.report.document import plan_document
from prodplan.report.plan.content import PlanContent
from tests.plants import tiny_plant
from tests.report.examples import rows_of, sentence, table_of


def pumps(demand, spares, seal, **sheets):
    """A pump takes two seals, which are bought, and also sold as spares."""
    plant = tiny_plant(
        {"Pump": demand, "Seal": spares},
        parts={"Seal": {"unit_cost": 3, "description": "Shaft seal"} | seal},
        times={"Seal": {}},
        components=[{"part": "Pump", "component": "Seal", "quantity": 2}],
        **sheets,
    )
    return PlanContent(plan_plant(plant))


def test_own_demand_stands_beside_what_parents_use():
    content = pumps([10, 20], [1, 2], {})
    seal = rows_of(content.decisions[0])[1]
    assert [seal[header] for header in ("Feb", "Demand Feb", "Used Feb")] == ["42", "2", "40"]
    (seal,) = rows_of(table_of(content.details, "Components"))
    assert [seal[header] for header in ("Own demand", "Used by parents", "Goes into")] == ["3", "60", "Pump"]


def test_purchases_are_listed_by_the_month_in_which_to_order():
    content = pumps([0, 10, 20], [0, 0, 0], {"lead_time": 1, "scrap_rate": 0.1})
    headers = ("Order in", "Part", "Quantity", "To order, with scrap", "Arrives in")
    assert [
        [row[header] for header in headers] for row in rows_of(table_of(content.details, "Purchases"))
    ] == [
        ["Jan", "Seal", "20", "23", "Feb"],
        ["Feb", "Seal", "40", "45", "Mar"],
    ]
    assert content.summary.actions[0].startswith(
        "Order 1 bought part in Jan, worth 60.00: Seal (Shaft seal)."
    )
    assert "would arrive after Mar are not planned: those of Seal in Mar." in content.summary.warnings[0]


def test_firm_production_that_lacks_a_component_names_it():
    firm = [{"part": "Pump", "month": "Jan", "fixed_production": 10}]
    content = pumps([10, 10], [0, 0], {"lead_time": 1, "opening_stock": 5}, parts_by_month=firm)
    (cause,) = content.summary.actions
    assert cause.startswith(
        "Firm production of Pump lacks 15 units of Seal (Shaft seal), in Jan: with a lead_time"
    )
    assert "hours than" not in content.summary.findings[0]
    assert cause in plan_document(content.outcome)["warnings"]


def test_a_bill_of_a_thousand_levels_is_followed_to_its_end():
    codes = [f"P{level}" for level in range(1000)]
    plant = tiny_plant(
        dict.fromkeys(codes, (0, 0)) | {"P0": (30, 200)},
        times={code: {} for code in codes[:-1]},
        components=[{"part": part, "component": below, "quantity": 1} for part, below in pairwise(codes)],
    )
    actions = PlanContent(plan_plant(plant, fractional=True)).summary.actions
    assert sentence(actions, "Chase") == "Chase the components: P0 waits for P999, as Lathe is full in Feb."
    assert sentence(actions, "Build").endswith("It follows its component P999. Lathe is full in Feb.")
