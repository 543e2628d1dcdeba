"""What a report claims is read from its own words and figures, acted on, and solved again."""

import re

import numpy as np
import pytest

from prodplan.planning.explain.bottlenecks import find_shortfalls, held_by_max_stock
from prodplan.planning.explain.obstacles import Obstacle
from prodplan.planning.explain.reasons import built_ahead
from prodplan.planning.planner import plan_figures, plan_plant
from prodplan.planning.study.baseline import baseline
from prodplan.planning.study.scenarios import run_study
from prodplan.plant.changes import apply_scenario
from prodplan.plant.scenario import Change, Scenario
from prodplan.report.plan.content import PlanContent
from prodplan.report.plan.loads import TO_TYPE
from prodplan.report.plan.parts import stock_table
from prodplan.report.study.content import StudyContent
from prodplan.workbook.reader import read_plant
from tests.plants import random_plant
from tests.report.examples import number, rows_of, sentence, table_of
from tests.shared import SHARED, needs_shared

KINDS = [{}, {"rich": True}, {"factory": True}, {"bill": "tangled", "factory": True}, {"bill": "families"}]
IDLE = [Scenario(name="same", changes=[Change(field="demand", scale=1)])]


def again(outcome, *changes):
    scenario = Scenario(name="advice", changes=[Change(**change) for change in changes])
    return plan_figures(apply_scenario(outcome.figures, scenario).figures, outcome.options)


def again_with(outcome, **values):
    return plan_figures(outcome.figures.changed(**values), outcome.options)


def with_settings(plant, **settings):
    return plant.model_copy(update={"settings": plant.settings.model_copy(update=settings)})


def with_the_hours_typed_in(content):
    tables = [*content.details, *content.summary.tables]
    rows = [row for row in rows_of(table_of(tables, "Bottlenecks")) if row[TO_TYPE]]
    find = sentence(content.summary.actions, "Find")
    assert number(find.split()[1]) == pytest.approx(sum(number(row["Hours missing"]) for row in rows))
    assert all(f"{number(row['Hours missing']):g} h" in find.replace(",", "") for row in rows)
    where = [{"machine": row["Machine"], "month": row["Month"], "set": number(row[TO_TYPE])} for row in rows]
    return again(content.outcome, *({"field": "regular_hours"} | each for each in where))


@pytest.mark.parametrize("fractional", [True, False])
@pytest.mark.parametrize(("seed", "kind"), list(enumerate(KINDS)))
def test_the_hours_of_the_bottlenecks_sheet_cure_all_that_they_are_said_to(seed, kind, fractional):
    content = PlanContent(
        plan_plant(random_plant(seed, 6, load=2.6, **kind), fractional=fractional, effort="quick")
    )
    cured, find = with_the_hours_typed_in(content), content.summary.actions[0]
    assert cured.schedule is not None
    if "make room" not in find:
        assert cured.schedule.is_short == ("all that hours can" in find)
        assert not cured.cure.any()


@pytest.mark.parametrize(("seed", "kind"), [(seed, KINDS[seed]) for seed in (0, 1, 2, 4)])
def test_hours_that_are_freed_save_what_was_said(seed, kind):
    outcome = plan_plant(random_plant(10 + seed, 10, load=0.8, **kind), fractional=True)
    advice = sentence(PlanContent(outcome).summary.actions, "Free up")
    hours, machine, month, saving = re.match(
        r"Free up (\S+) h .* on (\S+) in (\S+) .*saves (\S+),", advice
    ).groups()
    count = outcome.figures.machine_count[
        outcome.figures.machines.index(machine), outcome.figures.months.index(month)
    ]
    better = again(
        outcome, {"field": "regular_hours", "machine": machine, "month": month, "add": number(hours) / count}
    )
    assert outcome.schedule.costs.total - better.schedule.costs.total == pytest.approx(
        number(saving), abs=0.011
    )


@pytest.mark.parametrize("pooled", [False, True])
@pytest.mark.parametrize("count", [1, 3])
def test_limits_that_are_raised_save_what_was_said(count, pooled):
    plant = with_settings(random_plant(3, load=0.97 * count), machine_count=count)
    if pooled:
        used = plan_plant(plant, fractional=True).schedule.overtime.sum(axis=(0, 1))
        plant = with_settings(plant, total_overtime_limit=0.99 * used.max())
    study = run_study(plant, IDLE, fractional=True)
    base, advice = study.outcomes[0], StudyContent(study).summary.actions
    assert advice
    assert pooled == any("total_overtime_limit" in text for text in advice)
    for text in advice:
        month, saving = re.search(r" in (\S+): that saves (\S+),", text).groups()
        changes = [
            {"field": f"{tier.lower()}_limit", "machine": machine, "month": month, "add": number(hours)}
            for tier, machine, hours in re.findall(r"the (\w+) limit of (\S+) by (\S+) h", text)
        ]
        changes += [
            {"field": "total_overtime_limit", "month": month, "add": number(hours)}
            for hours in re.findall(r"total_overtime_limit by (\S+) h", text)
        ]
        saved = base.schedule.costs.total - again(base, *changes).schedule.costs.total
        assert number(saving) - 0.011 <= saved <= 1.2 * number(saving)


@pytest.mark.parametrize("load", [0.9, 1.1])
def test_the_least_share_is_the_same_everywhere_and_is_enough(load):
    content = StudyContent(run_study(random_plant(1, load=load), IDLE, fractional=True))
    share = re.search(r"(\S+)%", sentence(content.summary.findings, "The base would fit"))[1]
    assert number(next(iter(rows_of(content.tradeoff)[0].values()))[:-1]) == number(share)
    for less, is_short in ((0, False), (0.1, True)):
        change = {"field": "overtime_limit", "scale": (number(share) - less) / 100}
        assert again(content.study.outcomes[0], change).schedule.is_short == is_short


@pytest.mark.parametrize("seed", range(4))
def test_without_the_peak_that_is_blamed_less_is_made_early(seed):
    outcome = plan_plant(random_plant(seed, months=5, load=0.97), fractional=True)
    lots = built_ahead(outcome)
    lot = np.flatnonzero(lots.peak_start >= 0)[0]
    demand = outcome.figures.demand.copy()
    demand[:, lots.peak_start[lot] : lots.peak_end[lot] + 1] = 0
    level, at = again_with(outcome, demand=demand), (lots.machine[lot], lots.month[lot])
    assert level.schedule.load[at] < outcome.schedule.load[at] - 1e-3


@pytest.mark.parametrize("seed", range(4))
def test_the_max_stock_that_is_blamed_does_cause_some_of_the_shortage(seed):
    outcome = plan_plant(random_plant(seed, load=0.99), fractional=True)
    capped = again_with(outcome, max_stock=np.full(outcome.figures.demand.shape, 5.0 * seed))
    held = held_by_max_stock(capped)
    assert held.any()
    for part in np.flatnonzero(held)[:3]:
        raised = again(capped, {"field": "max_stock", "part": outcome.figures.parts[part], "set": np.inf})
        assert raised.schedule.weighted_late < capped.schedule.weighted_late - 1e-6


@pytest.mark.parametrize("seed", range(4))
def test_lifting_the_limits_that_are_named_leaves_nothing_beyond_hours(seed):
    outcome = plan_plant(random_plant(seed, bill="tangled", load=0.5), fractional=True)
    rng, figures = np.random.default_rng(seed), outcome.figures
    lead = 1.0 * (rng.random(len(figures.parts)) < 0.15)
    most = np.where(rng.random((len(lead), 1)) < 0.2, 0.7 * outcome.schedule.make, np.inf)
    for rounds in range(len(lead)):
        outcome = again_with(outcome, lead_time=lead.copy(), max_production=most.copy())
        short = find_shortfalls(outcome)
        if not short.incurable.any():
            assert rounds, "nothing was beyond hours to begin with"
            break
        assert np.isin(
            short.obstacle[short.incurable > 0], [Obstacle.LEAD_TIME, Obstacle.MAX_PRODUCTION]
        ).all()
        late, limited = (
            short.culprit[short.obstacle == each] for each in (Obstacle.LEAD_TIME, Obstacle.MAX_PRODUCTION)
        )
        assert lead[late].all()
        assert np.isfinite(most[limited]).all()
        lead[late], most[limited] = 0, np.inf
    assert not short.incurable.any()


@pytest.mark.parametrize("load", [0.6, 0.97])
def test_making_each_need_in_its_month_lacks_or_costs_what_was_said(load):
    outcome = plan_plant(with_settings(random_plant(2, load=load), holding_rate=0.001))
    said = sentence(PlanContent(outcome).summary.findings, "Making each")
    fixed = again_with(outcome, fixed_production=baseline(outcome.terms, True).schedule.make)
    if lack := re.search(r"would not fit: it would lack (\S+) h", said):
        assert fixed.schedule is None
        assert 0 <= number(lack[1]) - fixed.extra_hours.sum() < 0.1
    else:
        saving = number(re.search(r"this plan saves (\S+)", said)[1])
        assert saving == pytest.approx(fixed.schedule.costs.total - outcome.schedule.costs.total, abs=0.011)
    assert bool(lack) == (load > 0.9)


@pytest.mark.parametrize(("seed", "kind"), list(enumerate(KINDS)))
def test_the_tables_add_up_by_hand(seed, kind):
    outcome = plan_plant(random_plant(20 + seed, load=1.0, **kind | {"rich": True}), fractional=True)
    stock, costs = stock_table(outcome.terms, outcome.schedule), outcome.schedule.costs
    column = {each.header.lower(): each.values for each in stock.columns}
    flows = re.findall(r"([+−]) ([a-z ]+?)(?= [+−=])", stock.caption)
    total = sum((1 if sign == "+" else -1) * column[name] for sign, name in flows)
    np.testing.assert_allclose(column["opening stock"] + total, column["closing stock"], atol=1e-6)
    assert column["holding cost"].sum() == pytest.approx(costs.holding)
    overtime = table_of(PlanContent(outcome).details, "Overtime")
    assert overtime.columns[-1].values.sum() == pytest.approx(costs.overtime, abs=1)


@needs_shared
def test_a_lot_of_february_is_put_down_to_the_peak_of_april_and_may():
    content = PlanContent(plan_plant(read_plant(SHARED / "data/routine/moulding.xlsx")))
    rows = rows_of(table_of(content.details, "Built ahead"))
    why = [row["Why"] for row in rows if (row["Part"], row["Made in"]) == ("4090", "2027-02")]
    assert why[0].startswith("The cause is the peak in 2027-04 and 2027-05")


@needs_shared
def test_an_overloaded_plant_counts_each_late_unit_once_and_is_cured_by_its_sheet():
    content = PlanContent(plan_plant(read_plant(SHARED / "data/routine/moulding-overloaded.xlsx")))
    late, never = re.findall(r"\d{3},\d{3}", content.summary.findings[0])
    assert (number(late), number(never)) == pytest.approx((355_184, 231_182), rel=1e-3)
    rows = rows_of(table_of(content.decisions, "Shortages"))
    values = [number(row["Value"]) for row in rows if number(row["Late"])]
    assert values == sorted(values, reverse=True) == [number(row["Value"]) for row in rows[: len(values)]]
    assert not with_the_hours_typed_in(content).schedule.is_short
