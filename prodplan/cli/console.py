"""What a command prints: progress while it works, then a summary and perhaps a JSON document."""

import codecs
import io
import json
import logging
import shutil
import sys
import threading
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

import typer

from prodplan.report.text import shorten, visible, wrap

if TYPE_CHECKING:
    from prodplan.report.summary import Summary

USUAL_SCREEN = (110, 30)
NARROWEST, WIDEST = 40, 120
TICK_SECONDS = 1.0
COLOURS = {"good": "green", "caution": "yellow", "bad": "red"}
PLAIN_SIGNS = {"–": "-", "−": "-", "×": "x", "…": "...", "’": "'"}


def tolerate_any_text() -> None:
    """An old Windows console, or a pipe, may lack a letter. That must not end the run."""

    def spell_out(error: UnicodeError) -> tuple[str, int]:
        assert isinstance(error, UnicodeEncodeError)
        missing = error.object[error.start : error.end]
        return "".join(PLAIN_SIGNS.get(letter) or ascii(letter)[1:-1] for letter in missing), error.end

    codecs.register_error("prodplan", spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="prodplan")


def as_argument(path: Path) -> str:
    """As it would be typed in a command."""
    return f'"{path}"' if " " in str(path) else str(path)


class Console(logging.Handler):
    """While open, it shows the package's log records and, on a terminal, keeps a line of progress ticking."""

    def __init__(self, json_follows: bool = False) -> None:
        super().__init__(logging.INFO)
        self._to_stderr = json_follows
        screen = shutil.get_terminal_size(USUAL_SCREEN)
        self._width, self._height = min(max(screen.columns - 1, NARROWEST), WIDEST), screen.lines
        self._step, self._step_is_shown = "", False
        self._drawing, self._closed_down = threading.Lock(), threading.Event()
        self._log = logging.getLogger("prodplan")

    def __enter__(self) -> Self:
        self._log.addHandler(self)
        self._log.setLevel(logging.INFO)
        if sys.stderr.isatty():
            threading.Thread(target=self._tick, daemon=True).start()
        return self

    def __exit__(self, *failure: object) -> None:
        self._log.removeHandler(self)
        self._closed_down.set()
        with self._drawing:
            self._erase_step()

    def emit(self, record: logging.LogRecord) -> None:
        self.note(record.getMessage())

    def note(self, line: str) -> None:
        """Said while the work goes on."""
        with self._drawing:
            self._erase_step()
            typer.echo(visible(line), err=True)

    def progress(self, step: str) -> None:
        self._step = step

    def say(self, line: str, **style: Any) -> None:
        with self._drawing:
            self._step = ""
            self._erase_step()
            typer.secho(visible(line), err=self._to_stderr, **style)

    def say_points(self, heading: str, points: Sequence[str]) -> None:
        self.say(heading, bold=True)
        for point in points:
            for line in wrap(point, self._width, "  - "):
                self.say(line)

    def show_result(self, summary: "Summary", asked: Path, saved: Sequence[Path]) -> None:
        self._show(summary, self._height - len(saved) - 2)
        self.say("")
        self.show_saved(asked, saved)

    def show_in_full(self, summary: "Summary") -> None:
        self._show(summary, None)

    def show_saved(self, asked: Path, saved: Sequence[Path]) -> None:
        if saved[0] != asked:
            self.say(f"{asked} is open in another program, so the result has a new name.", fg="yellow")
        for path in saved:
            self.say(f"Saved {path}")

    def print_json(self, document: Mapping[str, Any]) -> None:
        """In ASCII, so that it is the same document whatever the pipe's encoding."""
        print(json.dumps(document, allow_nan=False), flush=True)

    def _show(self, summary: "Summary", height: int | None) -> None:
        from prodplan.report.terminal import summary_lines

        verdict = wrap(summary.verdict, self._width)
        self.say(f"{summary.title} ({summary.scope})")
        for line in verdict:
            self.say(line, fg=COLOURS[summary.tone], bold=True)
        for line in summary_lines(
            summary, self._width, None if height is None else height - len(verdict) - 1
        ):
            self.say(line)

    def _tick(self) -> None:
        """A run that ends within the first tick shows no progress at all."""
        start = time.monotonic()
        while not self._closed_down.wait(TICK_SECONDS):
            with self._drawing:
                if self._step and not self._closed_down.is_set():
                    line = shorten(f"{time.monotonic() - start:.0f} s  {visible(self._step)}", self._width)
                    typer.echo(f"\r{line:{self._width}}", nl=False, err=True)
                    self._step_is_shown = True

    def _erase_step(self) -> None:
        if self._step_is_shown:
            typer.echo(f"\r{'':{self._width}}\r", nl=False, err=True)
            self._step_is_shown = False
