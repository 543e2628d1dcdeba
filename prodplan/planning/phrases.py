"""Lists and figures as they read inside a sentence."""

from collections.abc import Sequence

import numpy as np

from prodplan.arrays import Flags
from prodplan.plant.faults import some_of

NAMES_SHOWN = 4


def name_some(names: Sequence[str], chosen: Flags) -> str:
    """The chosen names, as "A", "A and B" or "A, B, C, D and 9 more"."""
    return some_of([names[index] for index in np.flatnonzero(chosen).tolist()], NAMES_SHOWN)


def count_units(quantity: float) -> str:
    figure = f"{quantity:,.2f}".rstrip("0").rstrip(".") if quantity >= 0.01 else f"{quantity:.1g}"
    return "1 unit" if figure == "1" else f"{figure} units"
