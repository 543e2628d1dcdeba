"""How a solve is to be run."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, get_args

Method = Literal["dual", "primal"]
Pricing = Literal["devex", "dantzig", "bland"]
PhaseOne = Literal["two-phase", "big-m"]


@dataclass(frozen=True)
class Progress:
    """What the callback is told after each batch of iterations, and several times a second in other work."""

    method: Method
    iterations: int
    seconds: float


@dataclass(frozen=True, kw_only=True)
class Options:
    time_limit: float = math.inf  # seconds, not counting the loading of compiled code
    iteration_limit: float = math.inf
    callback: Callable[[Progress], object] | None = None

    # The primal simplex.
    pricing: Pricing = "devex"
    phase_one: PhaseOne = "two-phase"

    # The dual simplex. Turning these off changes only the time taken.
    long_step: bool = True
    screening: bool = True

    def __post_init__(self) -> None:
        require_choice("pricing", self.pricing, Pricing)
        require_choice("phase_one", self.phase_one, PhaseOne)
        for name in ("time_limit", "iteration_limit"):
            if not getattr(self, name) >= 0:
                raise ValueError(f"{name} must be 0 or more, not {getattr(self, name)}")


def require_choice(name: str, value: str, choices: object) -> None:
    if value not in get_args(choices):
        raise ValueError(f"{name} must be one of {', '.join(get_args(choices))}, not {value!r}")
