"""Where the plant comes from, and how a save is noticed."""

import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from prodplan.plant.faults import PlantError
from prodplan.plant.model import Plant
from prodplan.workbook.reader import read_plant

SECONDS_BETWEEN_LOOKS = 0.2
# Excel saves to a temporary file and swaps it in. For a moment the workbook is missing, locked or cut off.
SECONDS_FOR_A_SAVE = 3.0

Signature = tuple[tuple[str, int, int, int], ...]


@dataclass(frozen=True)
class Source:
    name: str
    read: Callable[[], Plant]
    followed: tuple[Path, ...] = ()  # the files and folders to read again when they change

    @staticmethod
    def of_copy(name: str, copy: Path) -> "Source":
        """A copy of ours, which goes by the name of the user's file. It is read once, and deleted."""

        def read() -> Plant:
            try:
                return read_plant(copy).model_copy(
                    update={"name": name.rpartition(".")[0] or name, "source": name}
                )
            except PlantError as error:
                raise PlantError(
                    replace(fault, cells=tuple(cell.replace(str(copy), name) for cell in fault.cells))
                    for fault in error.faults
                ) from None
            finally:
                with suppress(OSError):
                    copy.unlink()

        return Source(name, read)

    def signature(self) -> Signature:
        """Changes with every save, but not with the lock files and temporary files beside the plant."""
        found = []
        for path in self.followed:
            with suppress(OSError):
                for file in sorted(filter(_is_sheet, path.iterdir())) if path.is_dir() else [path]:
                    facts = file.stat()
                    found.append((str(file), facts.st_mtime_ns, facts.st_size, facts.st_ino))
        return tuple(found)

    def read_patiently(self, check: Callable[[], None]) -> Plant:
        """Waits out a save that is under way."""
        deadline = time.monotonic() + (SECONDS_FOR_A_SAVE if self.followed else 0)
        while True:
            try:
                return self.read()
            except PlantError as error:
                if error.faults[0].kind != "unusable file" or time.monotonic() >= deadline:
                    raise
            time.sleep(SECONDS_BETWEEN_LOOKS)
            check()


def follow(source: Source, on_save: Callable[[], None], ended: threading.Event) -> None:
    """Calls `on_save` from a thread whenever the files have changed and then stood still."""
    first = source.signature()

    def look() -> None:
        read = last = first
        while not ended.wait(SECONDS_BETWEEN_LOOKS):
            now = source.signature()
            if now == last != read:
                read = now
                on_save()
            last = now

    threading.Thread(target=look, name="following", daemon=True).start()


def _is_sheet(file: Path) -> bool:
    return file.suffix.lower() in (".csv", ".tsv", ".txt") and not file.name.startswith(("~$", "."))
