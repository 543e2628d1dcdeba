"""All that the page knows, and the threads that keep it up to date. The browser holds nothing.

The state is one immutable value, swapped under a lock. A job publishes only while it is still wanted, and
an answer carries the workbook and the changes that it is for, so a stale one is never taken for current.
"""

import logging
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain, count
from typing import Any

from prodplan.errors import PartitionError, PlanningError
from prodplan.planning.options import PlanOptions, Progress
from prodplan.planning.outcome import Outcome, Tradeoff
from prodplan.planning.planner import with_hour_values
from prodplan.planning.solve.relaxation import Solved
from prodplan.planning.study.live import Trial, draft, draft_base, expect_many_solves, trials
from prodplan.planning.study.scenarios import (
    finish_scenario,
    plan_base,
    run_scenario,
    solve_scenario,
    tradeoff,
)
from prodplan.planning.study.workers import Workers
from prodplan.plant.faults import PlantError
from prodplan.plant.look_up import look_up
from prodplan.plant.scenario import Scenario
from prodplan.web.answer import Answer, Planned
from prodplan.web.changes import PRESENT, Changes, History, by_tier, that_apply
from prodplan.web.lane import Check, Lane
from prodplan.web.source import Source, follow

SECONDS_BETWEEN_TRIES = 2.0  # while another program keeps the workbook locked
SECONDS_TO_DRAW = 0.08

_log = logging.getLogger("prodplan.web")


@dataclass(frozen=True, eq=False)
class Comparison:
    """The named scenarios and the trade-off curve, as far as they have been planned."""

    planned: Planned
    outcomes: Mapping[Changes, Outcome] = field(default_factory=dict)
    tradeoff: Tradeoff | None = None
    has_tradeoff: bool = False  # also if it was found that there is none
    failure: str = ""


@dataclass(frozen=True, eq=False)
class State:
    version: int = 0
    source: Source | None = None
    is_reading: bool = False
    fault: str = ""  # why the workbook, as it is saved now, cannot be planned
    planned: Planned | None = None  # the last good one
    changes: Changes = ()
    in_force: Changes = ()  # those of them that apply to `planned`
    can_undo: bool = False
    can_redo: bool = False
    answer: Answer | None = None  # the last one
    failure: str = ""  # why there is no answer for the changes in force
    advice: tuple[Trial, ...] = ()
    is_advising: bool = False
    named: Mapping[str, Changes] = field(default_factory=dict)  # on the page; the workbook has its own
    scenarios: tuple[Scenario, ...] = ()  # of both kinds, with the changes that apply
    comparison: Comparison | None = None
    is_comparing: bool = False

    @property
    def is_current(self) -> bool:
        answer = self.answer
        is_for_now = answer is not None and answer.planned is self.planned and answer.changes == self.in_force
        return is_for_now and not self.is_reading

    @property
    def is_final(self) -> bool:
        return self.is_current and self.answer is not None and not self.answer.is_draft

    @property
    def is_planning(self) -> bool:
        return self.is_reading or not (self.planned is None or self.is_final or self.failure)

    @property
    def is_busy(self) -> bool:
        return self.is_planning or self.is_advising or self.is_comparing

    @property
    def unnamed(self) -> Scenario | None:
        """The changes in force under a free name, unless they are a scenario already."""
        if not self.in_force or any(each.changes == self.in_force for each in self.scenarios):
            return None
        taken = {each.name for each in self.scenarios}
        names = chain([PRESENT], (f"{PRESENT} {number}" for number in count(2)))
        return Scenario(name=next(name for name in names if name not in taken), changes=self.in_force)

    @property
    def unsaved(self) -> list[Scenario]:
        """The scenarios that the workbook lacks."""
        return [*(each for each in self.scenarios if each.name in self.named), *filter(None, [self.unnamed])]


class Desk:
    def __init__(self, options: PlanOptions) -> None:
        self.state = State()
        self.progress: Progress | None = None
        self._options, self._history = options, History()
        self._news, self._closed = threading.Condition(), threading.Event()
        # A draft has a lane of its own, so that it need not wait for a search to notice that it is over.
        self._lanes = [Lane(name) for name in ("reading", "basing", "drafting", "finishing", "comparing")]
        self._reading, self._basing, self._drafting, self._finishing, self._comparing = self._lanes
        expect_many_solves()

    def close(self) -> None:
        self._closed.set()
        for lane in self._lanes:
            lane.close()
        for lane in self._lanes:
            lane.wait_until_closed()

    def wait_for(self, is_ready: Callable[[State], object], seconds: float) -> State:
        with self._news:
            self._news.wait_for(lambda: is_ready(self.state), seconds)
            return self.state

    def open(self, source: Source) -> None:
        """Another version of the same workbook keeps the changes. Another workbook starts afresh."""
        with self._news:
            if self.state.source and self.state.source.name != source.name:
                for lane in self._lanes:
                    lane.start(None)
                self.state, self._history = State(self.state.version), History()
            if source.followed:
                follow(source, partial(self._read_again, source), self._closed)
            self._read_again(source)

    @contextmanager
    def editing(self) -> Iterator[History]:
        with self._news:
            yield self._history
            self._replan()

    def name(self, name: str, changes: Changes | None) -> None:
        """Keeps the changes under the name or, given none, forgets the name."""
        with self._news:
            named = {**self.state.named, name: changes}
            self._update(named={name: changes for name, changes in named.items() if changes is not None})
            self._list_scenarios()

    def compare(self) -> None:
        """Plans the named scenarios and the curve. That waits until someone looks at them."""
        with self._news:
            state, known = self.state, self.state.comparison
            if state.planned is None or state.planned.is_draft or state.is_comparing:
                return
            known = known if known and known.planned is state.planned else Comparison(state.planned)
            is_complete = known.has_tradeoff and all(
                each.changes in known.outcomes for each in state.scenarios
            )
            if not (is_complete or known.failure):
                self._update(comparison=known, is_comparing=True)
                self._comparing.start(partial(self._compare, known, state.scenarios))

    def _update(self, check: Check = lambda: None, **values: Any) -> None:
        with self._news:
            check()
            self.state = replace(self.state, version=self.state.version + 1, **values)
            self._news.notify_all()

    def _read_again(self, source: Source) -> None:
        with self._news:
            self._update(source=source, is_reading=True)
            self._reading.start(partial(self._read, source))

    def _read(self, source: Source, check: Check) -> None:
        while True:
            try:
                plant = source.read_patiently(check)
                base = draft_base(look_up(plant), self._options, check)
                planned = Planned(plant, base, base.outcome, time.strftime("%H:%M:%S"))
                break
            except Exception as error:
                self._update(check, is_reading=False, fault=_explained(error))
                if not isinstance(error.__cause__, PermissionError):
                    return
            time.sleep(SECONDS_BETWEEN_TRIES)
        with self._news:
            self._update(check, planned=planned, is_reading=False, fault="")
            self._list_scenarios()
            self._replan(is_new=True)
            self._basing.start(partial(self._finish_base, planned))

    def _finish_base(self, planned: Planned, check: Check) -> None:
        self._give_way(check)
        try:
            planned = replace(planned, base=plan_base(planned.figures, self._options, self._watching(check)))
        except Exception as error:
            planned = replace(planned, failure=_explained(error))
        with self._news:
            self._update(check, planned=planned)
            self._replan(is_new=True)

    def _list_scenarios(self) -> None:
        if planned := self.state.planned:
            own = {scenario.name: by_tier(scenario.changes) for scenario in planned.plant.scenarios}
            named = {name: changes for name, changes in self.state.named.items() if own.get(name) != changes}
            scenarios = tuple(
                Scenario(name=name, changes=that_apply(planned.plant, planned.figures, changes))
                for name, changes in {**own, **named}.items()
            )
            self._comparing.start(None)
            self._update(named=named, scenarios=scenarios, is_comparing=False)

    def _replan(self, is_new: bool = False) -> None:
        history, planned = self._history, self.state.planned
        in_force = that_apply(planned.plant, planned.figures, history.present) if planned else ()
        values: dict[str, Any] = {"can_undo": bool(history.past), "can_redo": bool(history.future)}
        if planned and (is_new or in_force != self.state.in_force):
            self.progress = None
            self._finishing.start(None)
            self._drafting.start(partial(self._draft, planned, Scenario(name=PRESENT, changes=in_force)))
            values |= {"failure": planned.failure, "advice": (), "is_advising": not planned.failure}
        self._update(changes=history.present, in_force=in_force, **values)

    def _draft(self, planned: Planned, scenario: Scenario, check: Check) -> None:
        with self._reporting_failure(check):
            solved = None
            if scenario.changes:
                solved = solve_scenario(planned.base, scenario, check)
                self._publish(Answer(planned, scenario.changes, draft(solved, check), is_draft=True), check)
            elif planned.is_draft:
                self._publish(Answer(planned, (), planned.base_draft, is_draft=True), check)
            with self._news:
                check()
                if not planned.is_draft:
                    self._finishing.start(partial(self._finish, planned, scenario, solved))

    def _finish(self, planned: Planned, scenario: Scenario, solved: Solved | None, check: Check) -> None:
        with self._reporting_failure(check):
            outcome, watch = planned.base.outcome, self._watching(check)
            if solved is not None:
                self._give_way(check)
                outcome = with_hour_values(finish_scenario(planned.base, solved, watch), solved, watch)
            self._publish(Answer(planned, scenario.changes, outcome, is_draft=False), check)
            self._give_way(check)
            for trial in trials(planned.base, scenario, outcome, check):
                self._update(check, advice=(*self.state.advice, trial))
            self._update(check, is_advising=False)

    def _compare(self, known: Comparison, scenarios: tuple[Scenario, ...], check: Check) -> None:
        base, outcomes = known.planned.base, {}
        try:
            for scenario in scenarios:
                outcomes[scenario.changes] = known.outcomes.get(scenario.changes) or run_scenario(
                    base, check, scenario
                )
                self._update(check, comparison=replace(known, outcomes={**known.outcomes, **outcomes}))
            with Workers() as workers:
                curve = known.tradeoff if known.has_tradeoff else tradeoff(base, workers, check)
        except Exception as error:
            self._update(
                check,
                comparison=replace(self.state.comparison or known, failure=_explained(error)),
                is_comparing=False,
            )
        else:
            self._update(
                check, comparison=Comparison(known.planned, outcomes, curve, True), is_comparing=False
            )

    def _publish(self, answer: Answer, check: Check) -> None:
        check()
        _ = answer.content.summary  # worded here, so that a request finds it done
        self._update(check, answer=answer)

    def _give_way(self, check: Check) -> None:
        """Python runs one thread at a time, and drawing the last answer comes before working on the next."""
        time.sleep(SECONDS_TO_DRAW)
        check()

    def _watching(self, check: Check) -> Callable[[Progress], None]:
        def watch(progress: Progress) -> None:
            check()
            self.progress = progress

        return watch

    @contextmanager
    def _reporting_failure(self, check: Check) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            self._update(check, failure=_explained(error), is_advising=False)


def _explained(error: Exception) -> str:
    if isinstance(error, PlantError | PlanningError | PartitionError):
        return str(error)
    if isinstance(error, MemoryError):
        return "This computer has too little free memory for this plant."
    _log.debug("A job failed", exc_info=error)
    return f"prodplan met a fault of its own ({type(error).__name__}: {error})."
