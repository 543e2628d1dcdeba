"""What the reader has to tell: faults to mend, alerts that the plan may be wrong, and notices."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from prodplan.plant.faults import Fault, quoted, some_of

IGNORE = "ignore"


class CellError(Exception):
    """A cell that cannot be read as what belongs there. The caller knows where it is."""

    def __init__(self, kind: str, message: str) -> None:
        super().__init__(message)
        self.kind, self.message = kind, message


@dataclass(frozen=True)
class Guess:
    """A reading that the planner did not ask for by name. It is withdrawn if it leads to a fault."""

    place: str
    what: str  # such as: column "MOQ"
    cells: str = ""  # a pattern for the names of the cells that it reads
    header: str = ""  # what the Headers sheet would have to ignore

    def covers(self, fault: Fault) -> bool:
        return bool(self.cells) and any(re.fullmatch(self.cells, cell) for cell in fault.cells)


def headers_row(header: str, means: str) -> str:
    """The end of a sentence that says how to settle a header."""
    return f"give the Headers sheet the row: {' '.join(header.split())} | {means}."


def or_ignore(header: str) -> str:
    return f"To leave it out, {headers_row(header, IGNORE)}"


class Findings:
    def __init__(self, withdrawn: Mapping[Guess, Fault] | None = None) -> None:
        self.faults: list[Fault] = []
        self.faulty_fields: set[str] = set()
        self.guesses: list[Guess] = []
        self._withdrawn = withdrawn or {}
        self._faulty_cells: set[str] = set()
        self._notices: dict[str, dict[str, None]] = {}
        self._alerts: dict[str, str] = {}

    def fault(self, kind: str, message: str, *cells: str) -> None:
        """Only a cell's first fault is kept: later ones follow from it."""
        if len(cells) == 1:
            if cells[0] in self._faulty_cells:
                return
            self._faulty_cells.add(cells[0])
        self.faults.append(Fault(kind, message, cells=cells))

    def is_faulty(self, cell: str) -> bool:
        return cell in self._faulty_cells

    def misspelling(self, typed: str, name: str, cell: str, is_header: bool = False) -> None:
        mend = f"{headers_row(typed, name)} {or_ignore(typed)}" if is_header else "to something less alike."
        message = f"{quoted(typed)} is nearly {name}. Rename it to {name}, or {mend}"
        self.fault("misspelled name", message, cell)

    def allows(self, guess: Guess) -> bool:
        """False, with an alert, for a guess that an earlier try had to withdraw."""
        if (fault := self._withdrawn.get(guess)) is None:
            self.guesses.append(guess)
            return True
        why = fault.message if fault.cells == (guess.place,) else str(fault)
        ending = f" {or_ignore(guess.header)}" if guess.header and IGNORE not in why else ""
        self.alert(guess.place, f"{guess.what} was left out, because of this: {why}{ending}")
        return False

    def alert(self, place: str, text: str, kind: str = "") -> None:
        """Of a sheet's alerts with the same text, or of the same `kind`, only the first is given."""
        self._alerts.setdefault(f"{place.rpartition('!')[0] or place} {kind or text}", f"{place}: {text}")

    def notice(self, text: str, *items: str) -> None:
        """Notices with the same text become one, which ends with a list of their items."""
        self._notices.setdefault(text, {}).update(dict.fromkeys(items))

    @property
    def alerts(self) -> tuple[str, ...]:
        return tuple(self._alerts.values())

    @property
    def notices(self) -> tuple[str, ...]:
        return tuple(
            f"{text}: {some_of(list(items))}." if items else f"{text}."
            for text, items in self._notices.items()
        )
