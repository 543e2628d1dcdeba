"""What is wrong with an input, gathered so that it can all be mended in one go."""

import heapq
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher

# A path into a Plant, such as ("parts", 3, "unit_cost").
Address = tuple[str | int, ...]

SHOWN_OF_A_KIND = 6
KINDS_SHOWN = 10
LONGEST_QUOTE = 60
NEAR = 0.7  # a name that is less alike than this would be offered in vain


@dataclass(frozen=True)
class Fault:
    """One thing to mend. Faults of the same `kind` are listed together."""

    kind: str
    message: str
    addresses: tuple[Address, ...] = ()
    cells: tuple[str, ...] = ()  # such as Parts!C5, when the plant came from a file

    def __str__(self) -> str:
        places = " and ".join(self.cells or map(_as_python, self.addresses))
        return f"{places}: {self.message}" if places else self.message


class PlantError(ValueError):
    """The input cannot be planned. The message lists the faults for the user; `faults` holds them all."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        if len(self.faults) == 1:
            return str(self.faults[0])
        by_kind: dict[str, list[Fault]] = {}
        for fault in self.faults:
            by_kind.setdefault(fault.kind, []).append(fault)
        groups = list(by_kind.values())
        lines = [f"The input has {len(self.faults):,} faults:"]
        for group in groups[:KINDS_SHOWN]:
            lines += [f"  {fault}" for fault in group[:SHOWN_OF_A_KIND]]
            if len(group) > SHOWN_OF_A_KIND:
                lines.append(f"  ... and {len(group) - SHOWN_OF_A_KIND:,} more like these ({group[0].kind}).")
        if unlisted := sum(map(len, groups[KINDS_SHOWN:])):
            lines.append(f"  ... and {unlisted:,} more of other kinds.")
        return "\n".join(lines)


def refusal(kind: str, message: str, *cells: str) -> PlantError:
    """The error for a single fault that ends the reading."""
    return PlantError([Fault(kind, message, cells=cells)])


def nearest_name(name: str, names: Iterable[str], least_likeness: float = 0.0) -> str | None:
    """The one of `names` that is most like `name`, or None if none is at least as alike as asked (0 to 1)."""
    wanted = _comparable(name)
    pairs = _letter_pairs(wanted)
    # Counting shared pairs of letters is crude, but quick enough for 100,000 names.
    shortlist = heapq.nlargest(
        40, names, key=lambda other: len(pairs & _letter_pairs(_comparable(other))) - len(other) / 1000
    )
    likeness = {other: SequenceMatcher(None, wanted, _comparable(other)).ratio() for other in shortlist}
    nearest = max(likeness, key=likeness.__getitem__, default=None)
    return nearest if nearest is not None and likeness[nearest] >= least_likeness else None


def offer(name: str, names: Iterable[str]) -> str:
    """A closing sentence that offers the nearest valid name, if it is near."""
    nearest = nearest_name(name, names, NEAR)
    return "" if nearest is None else f" The nearest is {quoted(nearest)}."


def quoted(text: object) -> str:
    """A user's text as it goes in a message: on one line, and not too long."""
    shown = "".join(letter if letter.isprintable() else " " for letter in str(text)[: LONGEST_QUOTE + 1])
    return f'"{shown}"' if len(shown) <= LONGEST_QUOTE else f'"{shown[: LONGEST_QUOTE - 3]}..."'


def some_of(names: Sequence[str], shown: int = 5) -> str:
    """The first few names and a count of the rest."""
    if len(names) > shown:
        return f"{', '.join(names[:shown])} and {len(names) - shown:,} more"
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else "".join(names)


def _comparable(name: str) -> str:
    return name[:LONGEST_QUOTE].casefold().lstrip("0")


def _letter_pairs(text: str) -> set[tuple[str, str]]:
    return set(zip(f" {text}", f"{text} ", strict=True))


def _as_python(address: Address) -> str:
    return "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in address).lstrip(".")
