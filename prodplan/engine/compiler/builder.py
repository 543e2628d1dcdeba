"""Starts and watches the process that compiles."""

import atexit
import logging
import os
import shutil
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

from prodplan.engine.compiler.cache import cache_folder, file_name, read_code

BACKGROUND_VARIABLE = "PRODPLAN_BACKGROUND"  # "0" ends the compiling when this process ends
NICENESS = 10

_log = logging.getLogger("prodplan.engine")


class BuildError(RuntimeError):
    """The process ended, and left no code."""


class Builder:
    def __init__(self) -> None:
        self._folder, self._is_kept = _folder_to_write()
        self._may_outlast = self._is_kept and os.environ.get(BACKGROUND_VARIABLE) != "0"
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115
        flags = 0
        if sys.platform == "win32":
            flags = subprocess.BELOW_NORMAL_PRIORITY_CLASS | subprocess.CREATE_NO_WINDOW
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", f"{__package__}.build", self._folder],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=self._errors,
            cwd=self._folder,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(str(Path(path).absolute()) for path in sys.path)},
            creationflags=flags,
        )
        atexit.register(self._leave)
        notice = "Compiling the solver for this computer. It takes about ten seconds"
        if self._may_outlast:
            notice += f", once, and may finish in the background ({BACKGROUND_VARIABLE}=0 prevents that)"
        _log.info("%s.", notice)

    def code(self) -> bytes | None:
        """None while it is still at work."""
        if self._process.poll() is None:
            return None
        code = read_code(self._folder)
        self._errors.seek(0)
        complaints = self._errors.read().decode(errors="replace").strip().splitlines()
        self.stop()
        if code is None:
            raise BuildError(complaints[-1] if complaints else f"exit code {self._process.returncode}")
        return code

    def stop(self) -> None:
        atexit.unregister(self._leave)
        self._process.kill()
        self._process.wait()
        self._errors.close()
        if not self._is_kept:
            shutil.rmtree(self._folder, ignore_errors=True)

    def _leave(self) -> None:
        if not self._may_outlast or self._process.poll() is not None:
            self.stop()
        elif sys.platform != "win32":
            with suppress(OSError):
                os.setpriority(os.PRIO_PROCESS, self._process.pid, NICENESS)


def _folder_to_write() -> tuple[Path, bool]:
    """The cache, or failing that a temporary folder; and whether it is the cache."""
    folder = cache_folder()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        (folder / file_name()).open("ab").close()
    except OSError:
        return Path(tempfile.mkdtemp(prefix="prodplan-")), False
    return folder, True
