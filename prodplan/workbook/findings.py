"""What the reader has to tell: faults to mend, and notices of what it skipped or took for granted."""

from prodplan.plant.faults import Fault, quoted, some_of


class CellError(Exception):
    """A cell that cannot be read as what belongs there. The caller knows where it is."""

    def __init__(self, kind: str, message: str) -> None:
        super().__init__(message)
        self.kind, self.message = kind, message


class Findings:
    def __init__(self) -> None:
        self.faults: list[Fault] = []
        self.faulty_fields: set[str] = set()
        self._faulty_cells: set[str] = set()
        self._notices: dict[str, dict[str, None]] = {}

    def fault(self, kind: str, message: str, *cells: str) -> None:
        """Only a cell's first fault is kept: later ones follow from it."""
        if len(cells) == 1:
            if cells[0] in self._faulty_cells:
                return
            self._faulty_cells.add(cells[0])
        self.faults.append(Fault(kind, message, cells=cells))

    def is_faulty(self, cell: str) -> bool:
        return cell in self._faulty_cells

    def misspelling(self, typed: str, name: str, cell: str) -> None:
        message = f"{quoted(typed)} is nearly {name}. Rename it to {name}, or to something less alike."
        self.fault("misspelled name", message, cell)

    def notice(self, text: str, *items: str) -> None:
        """Notices with the same text become one, which ends with a list of their items."""
        self._notices.setdefault(text, {}).update(dict.fromkeys(items))

    @property
    def notices(self) -> tuple[str, ...]:
        return tuple(
            f"{text}: {some_of(list(items))}." if items else f"{text}."
            for text, items in self._notices.items()
        )
