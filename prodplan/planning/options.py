"""How a plant is to be planned, and how the work is followed."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from typing import Literal, NamedTuple

from prodplan.engine.compact import require_choice

Blocks = Literal["auto", "parts", "months"]
SolverChoice = Literal["auto", "ggub", "highs"]
Effort = Literal["quick", "normal", "thorough"]


@dataclass(frozen=True, kw_only=True)
class PlanOptions:
    fractional: bool = False
    blocks: Blocks = "auto"
    solver: SolverChoice = "auto"
    effort: Effort = "normal"
    time_limit: float = math.inf  # seconds for each plan's search; a first plan is found whatever it is

    def __post_init__(self) -> None:
        require_choice("blocks", self.blocks, Blocks)
        require_choice("solver", self.solver, SolverChoice)
        require_choice("effort", self.effort, Effort)
        if not self.time_limit >= 0:
            raise ValueError(f"time_limit must be 0 or more, not {self.time_limit}")


class Stage(Enum):
    LONG_WAIT = auto()  # the solve that starts now is likely to take `total` seconds
    SOLVING = auto()  # `done` steps so far
    SEARCHING = auto()  # for runs, lots and whole units
    CURING = auto()  # looking for the hours that end a shortage
    CHECKING = auto()
    SCENARIOS = auto()  # `done` of `total` are done


class Progress(NamedTuple):
    stage: Stage
    done: int = 0
    total: int = 0
    gap: float | None = None  # of the best plan so far, while searching


# It is called often, also from worker threads. An exception from it ends the work and is passed on.
Watch = Callable[[Progress], object]


def unwatched(_: Progress) -> None:
    pass
