"""Puts files in place whole or not at all, and never over the input."""

import itertools
import os
import re
import threading
import time
import uuid
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

WORKBOOK, PAGE, MPS = ".xlsx", ".html", ".mps"
RESULTS_FOLDER = Path("reports")

DRAFT_NAME = ".prodplan-{}.tmp"
ABANDONED_AFTER_SECONDS = 600  # far longer than any run leaves its draft untouched

Writer = Callable[[Path], object]

_moving_in = threading.Lock()
_drafts: set[Path] = set()


class OutputError(OSError):
    """A result could not be written. The message is one line for the user."""


class _InUseError(OutputError):
    """The file is open in another program."""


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

    All of them are put in place, or none. If the first one is open in a spreadsheet program, they all take
    the next free name.
    """
    drafts = {suffix: _draft_beside(path) for suffix in writers}
    _drafts.update(drafts.values())
    try:
        with _blaming(path):
            path.parent.mkdir(parents=True, exist_ok=True)
        _clear_abandoned_drafts(path.parent)
        for (suffix, write), target in zip(writers.items(), _names(path, list(writers)), strict=True):
            with _blaming(target):
                write(drafts[suffix])
                _flush_to_disk(drafts[suffix])
        with _moving_in:
            return _move_in(drafts, path)
    finally:
        _remove(drafts.values())
        _drafts.difference_update(drafts.values())


def abandon_drafts() -> None:
    """For a process that is about to end abruptly. No file is moved into place after this."""
    _moving_in.acquire()
    _remove(list(_drafts))


def _is_same_file(one: Path, other: Path) -> bool:
    """Also through links, where the file system ignores case, and past a folder that is yet to be made."""
    try:
        return Path(os.path.realpath(one)).samefile(other)
    except OSError:
        return False


def _move_in(drafts: Mapping[str, Path], path: Path) -> list[Path]:
    if not _has_lock_file(path):
        with suppress(_InUseError):
            return _replace_all(list(drafts.values()), _names(path, list(drafts)))
    free = next(_free_names(path, list(drafts)))
    return _replace_all(list(drafts.values()), _names(free, list(drafts)))


def _replace_all(drafts: list[Path], targets: list[Path]) -> list[Path]:
    """The first file goes in last, by one move that cannot half fail. Till then the others can be undone."""
    (first_draft, first), *others = zip(drafts, targets, strict=True)
    set_aside = []
    with ExitStack() as undo:
        for draft, target in others:
            with _blaming(target):
                if target.is_file():
                    set_aside.append(target.replace(_draft_beside(target)))
                    undo.callback(set_aside[-1].replace, target)
                draft.replace(target)
                undo.callback(target.replace, draft)
        try:
            first_draft.replace(first)
        except OSError as error:
            is_open = isinstance(error, PermissionError) and first.is_file()  # how Windows refuses
            raise (_InUseError if is_open else OutputError)(_cannot_write(first, error)) from error
        undo.pop_all()
    _remove(set_aside)
    return targets


def _names(path: Path, suffixes: list[str]) -> list[Path]:
    return [path, *(path.with_suffix(suffix) for suffix in suffixes[1:])]


def _draft_beside(path: Path) -> Path:
    return path.with_name(DRAFT_NAME.format(f"{os.getpid()}-{uuid.uuid4().hex[:8]}"))


def _clear_abandoned_drafts(folder: Path) -> None:
    """Those of a run that was killed. Their age tells where the number of its process is in use again."""
    for draft in folder.glob(DRAFT_NAME.format("*")):
        with suppress(OSError):
            if time.time() - draft.stat().st_mtime > ABANDONED_AFTER_SECONDS or _writer_has_ended(draft):
                draft.unlink()


def _writer_has_ended(draft: Path) -> bool:
    import psutil  # only now: there is seldom a draft to ask about

    process = re.fullmatch(r"\.prodplan-(\d{1,9})-\w+\.tmp", draft.name)
    return not (process and psutil.pid_exists(int(process[1])))


def _remove(paths: Iterable[Path]) -> None:
    for path in paths:
        with suppress(OSError):
            path.unlink()


@contextmanager
def _blaming(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise OutputError(_cannot_write(path, error)) from error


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


def _cannot_write(path: Path, error: OSError) -> str:
    cause = error.strerror or str(error)
    if isinstance(error, FileExistsError | NotADirectoryError):
        cause = "a file stands where its folder should be"
    elif os.path.isdir(path):  # noqa: PTH112 - which, unlike Path's, never raises
        cause = "a folder has that name"
    return f"Cannot write {path}: {cause[:1].lower()}{cause[1:].rstrip('.')}."
