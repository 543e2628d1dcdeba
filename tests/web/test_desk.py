import json
import threading

import pytest

from prodplan.errors import PlanningError
from prodplan.plant.scenario import Change
from prodplan.web import desk as desk_module
from prodplan.web.actions import perform
from prodplan.web.board import TABS, Looking, board
from prodplan.web.changes import with_changes, with_plant_wide
from prodplan.web.lane import Superseded
from prodplan.web.source import Source
from tests.web.shop import shop


@pytest.fixture
def desk(live):
    settled(live.desk)
    return live.desk


def settled(desk):
    return desk.wait_for(lambda state: not state.is_busy, 60)


def slide(desk, figure, position):
    perform(desk, json.dumps({"action": "slide", "figure": figure, "position": position}))


def drawn(state, view="plan"):
    return board(state, Looking.of({"view": view}), "token")


def test_a_draft_is_marked_and_a_newer_change_ends_its_search(desk, monkeypatch):
    finish = desk_module.finish_scenario
    searching, go_on, ended = threading.Event(), threading.Event(), threading.Event()

    def slow(base, solved, watch):
        searching.set()
        go_on.wait(60)
        try:
            return finish(base, solved, watch)
        except Superseded:
            ended.set()
            raise

    monkeypatch.setattr(desk_module, "finish_scenario", slow)
    slide(desk, "saturday_limit", 0)
    assert searching.wait(60)
    assert "In fractions of a unit" in drawn(desk.state)

    with desk.editing():  # holds back the next answer
        slide(desk, "saturday_limit", 50)
        assert 'class="stale"' in drawn(desk.state)
    state = desk.wait_for(lambda state: state.is_current, 60)
    assert state.answer.is_draft and state.answer.outcome.schedule.costs.total == pytest.approx(240)
    go_on.set()
    assert settled(desk).is_final and ended.is_set()
    assert desk.state.answer.outcome.schedule.costs.total == pytest.approx(240)


def test_a_change_is_drafted_while_the_base_is_still_being_searched(empty, monkeypatch):
    plan_base, go_on = desk_module.plan_base, threading.Event()
    monkeypatch.setattr(desk_module, "plan_base", lambda *given: go_on.wait(60) and plan_base(*given))
    empty.desk.open(Source("shop", shop))
    assert empty.desk.wait_for(lambda state: state.is_current, 60).answer.is_draft
    slide(empty.desk, "saturday_limit", 0)
    assert "+110.00" in drawn(empty.desk.wait_for(lambda state: state.is_current, 60))
    go_on.set()
    assert settled(empty.desk).is_final
    assert empty.desk.state.answer.outcome.schedule.costs.total == 310


def test_a_failure_is_shown_over_the_old_figures_and_undo_gets_past_it(desk, monkeypatch):
    def fail(*_):
        raise PlanningError("The solver lost its plan.")

    monkeypatch.setattr(desk_module, "solve_scenario", fail)
    slide(desk, "demand", 90)
    page = drawn(settled(desk))
    assert "The solver lost its plan." in page and 'class="stale"' in page
    perform(desk, '{"action": "undo"}')
    assert settled(desk).is_final and not desk.state.failure


def test_every_tab_can_be_drawn_when_a_hold_leaves_no_plan(desk):
    hold = {"field": "fixed_production", "part": "Gear", "month": "Jan", "set": 500}
    perform(desk, json.dumps({"action": "edit", "changes": [hold]}))
    desk.compare()
    state = settled(desk)
    assert all("No plan" in drawn(state, view) for view in TABS)
    assert "Reset Gear in Jan" in drawn(state, "schedule")


def test_a_tier_that_the_workbook_closes_has_a_slider_in_hours(desk):
    slide(desk, "sunday_limit", 8)
    assert desk.state.changes == (Change(field="sunday_limit", set=8),)
    slide(desk, "sunday_limit", 0)
    assert desk.state.changes == ()


def test_a_typed_figure_outranks_the_slider_and_advice_adds_up():
    cell = {"field": "night_limit", "machine": "Lathe", "month": "Feb"}
    more, typed, half = Change(**cell, add=8), Change(**cell, set=5), Change(field="night_limit", scale=0.5)
    assert with_changes((), [more, more]) == (Change(**cell, add=16),)
    assert with_changes((more,), [typed]) == (typed,)
    assert with_changes((more, half), [more]) == (more, half, more)
    assert with_plant_wide((typed,), "night_limit", half) == (half, typed)
