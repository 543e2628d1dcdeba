"""The files that a command reads, and a place for its result that is none of them."""

import itertools
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from prodplan.cli.console import Console
from prodplan.report.saving import WORKBOOK, TargetError, check_target, result_path

if TYPE_CHECKING:
    from prodplan.plant.model import Plant

# From about this size on, a plant is solved sooner by compiled kernels, which can load while it is read.
LARGE_FILE_BYTES = 100_000


@dataclass(frozen=True)
class Inputs:
    source: Path
    demand: Path | None = None
    stock: Path | None = None
    schedule: Path | None = None

    def check_target(self, target: Path, suffix: str) -> None:
        for path in filter(None, vars(self).values()):
            check_target(target, suffix, path)

    def result_path(self, asked: Path | None, kind: str) -> Path:
        """The usual name may be that of the very plan that is read. Then the result takes a free one."""
        path = result_path(self.source, asked, kind)
        try:
            self.check_target(path, WORKBOOK)
        except TargetError:
            if asked:
                raise
            names = (path.with_stem(f"{path.stem}-{number}") for number in itertools.count(2))
            return next(name for name in names if not name.exists())
        return path

    def read(self, console: Console, *, to_plan: bool = False) -> "Plant":
        console.progress(f"Reading {self.source}")
        if to_plan and self._size() > LARGE_FILE_BYTES:
            from prodplan.engine.compact import warm_up

            warm_up(may_compile=True)
        from prodplan.workbook.reader import read_plant

        return read_plant(self.source, demand=self.demand, stock=self.stock)

    def _size(self) -> int:
        try:
            files = self.source.iterdir() if self.source.is_dir() else [self.source]
            return sum(path.stat().st_size for path in (*files, *filter(None, [self.demand])))
        except OSError:  # the reader says what is wrong
            return 0
