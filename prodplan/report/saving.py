"""Puts files in place whole or not at all, and never over the input."""

import itertools
import os
import uuid
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path

WORKBOOK, PAGE, MPS = ".xlsx", ".html", ".mps"
RESULTS_FOLDER = Path("reports")

Writer = Callable[[Path], object]


class OutputError(OSError):
    """A result could not be written. The message is one line for the user."""


class TargetError(ValueError):
    """A path that must not be written to. The message is one line for the user."""


def result_path(source: Path, asked: Path | None, kind: str) -> Path:
    """Where the workbook of results for the plant at `source` goes."""
    whole = Path(os.path.abspath(source))  # noqa: PTH100 - "." gets its name, and a link keeps its own
    path = asked or RESULTS_FOLDER / f"{whole.name if os.path.isdir(whole) else whole.stem}-{kind}{WORKBOOK}"  # noqa: PTH112
    check_target(path, WORKBOOK, source)
    check_target(path.with_suffix(PAGE), PAGE, source)
    return path


def check_target(path: Path, suffix: str, source: Path | None = None) -> None:
    if source and _is_same_file(path, source):
        raise TargetError(f"{path} is the input, and would be overwritten. Choose another name with -o.")
    if path.suffix.lower() != suffix:
        raise TargetError(f"The name of the file to write must end in {suffix}, and {path} does not.")


def check_new(path: Path, suffix: str) -> None:
    check_target(path, suffix)
    if os.path.lexists(path):
        raise TargetError(f"{path} already exists, and is left as it is. Give another name.")


def save(path: Path, writers: Mapping[str, Writer]) -> list[Path]:
    """Write a file for each suffix in `writers`, all named like `path`, and return where they went.

    If the first one is open in a spreadsheet program, they all take the next free name.
    """
    drafts = {suffix: path.with_name(f".prodplan-{uuid.uuid4().hex[:8]}.tmp") for suffix in writers}
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        for suffix, write in writers.items():
            write(drafts[suffix])
            _flush_to_disk(drafts[suffix])
        first, *others = drafts
        path = _move_in(drafts[first], path, list(drafts))
        return [path, *(drafts[suffix].replace(path.with_suffix(suffix)) for suffix in others)]
    except OSError as error:
        raise OutputError(f"Cannot write {path}: {_cause(error)}.") from error
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()


def _is_same_file(one: Path, other: Path) -> bool:
    """Also through links, where the file system ignores case, and past a folder that is yet to be made."""
    try:
        return Path(os.path.realpath(one)).samefile(other)
    except OSError:
        return False


def _move_in(draft: Path, path: Path, suffixes: list[str]) -> Path:
    if not _has_lock_file(path):
        try:
            return draft.replace(path)
        except PermissionError:  # how Windows refuses to replace an open file
            if not path.is_file():
                raise
    return draft.replace(next(_free_names(path, suffixes)))


def _has_lock_file(path: Path) -> bool:
    """macOS and Linux let an open file be replaced, but Excel and LibreOffice leave a sign beside it."""
    signs = (f"~${path.name}", f".~lock.{path.name}#")
    return path.exists() and any(path.with_name(sign).exists() for sign in signs)


def _free_names(path: Path, suffixes: list[str]) -> Iterator[Path]:
    for number in itertools.count(2):
        name = path.with_stem(f"{path.stem}-{number}")
        if not any(name.with_suffix(suffix).exists() for suffix in suffixes):
            yield name


def _flush_to_disk(path: Path) -> None:
    with path.open("rb+") as file:
        os.fsync(file.fileno())


def _cause(error: OSError) -> str:
    if isinstance(error, FileExistsError | NotADirectoryError):
        return "a file stands where its folder should be"
    cause = error.strerror or str(error)
    return cause[:1].lower() + cause[1:].rstrip(".")
