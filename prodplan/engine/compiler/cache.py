"""The file that holds the compiled kernels: a checksum, and then the machine code."""

import hashlib
import os
import sys
from functools import cache
from pathlib import Path

from prodplan.engine.compiler.machine_code import host

CACHE_VARIABLE = "PRODPLAN_CACHE"
CHECKSUM_BYTES = hashlib.sha256().digest_size


def _source_digest() -> str:
    engine = Path(__file__).parent.parent
    sources = [engine / "arrays.py", *engine.glob("compiler/*.py"), *engine.glob("kernels/*.py")]
    return hashlib.sha256(b"".join(source.read_bytes() for source in sorted(sources))).hexdigest()


# Read on import, so that it is of the code that runs even if an upgrade replaces the files.
_SOURCE = _source_digest()


def cache_folder() -> Path:
    from platformdirs import user_cache_dir

    named = os.environ.get(CACHE_VARIABLE) or os.environ.get("NUMBA_CACHE_DIR")
    return Path(named or user_cache_dir("prodplan", appauthor=False)).absolute()


@cache
def file_name() -> str:
    """It changes with all that the machine code depends on."""
    from importlib.metadata import version

    checks_bounds = os.environ.get("NUMBA_BOUNDSCHECK")
    key = _SOURCE, sys.version, version("numba"), version("llvmlite"), host(), checks_bounds
    return f"kernels-{hashlib.sha256(repr(key).encode()).hexdigest()[:16]}.bin"


def read_code(folder: Path) -> bytes | None:
    """None if the file is missing or damaged."""
    try:
        content = (folder / file_name()).read_bytes()
    except OSError:
        return None
    checksum, code = content[:CHECKSUM_BYTES], content[CHECKSUM_BYTES:]
    return code if checksum == hashlib.sha256(code).digest() else None


def write_code(folder: Path, code: bytes) -> None:
    """The checksum keeps a reader from taking a file that is half written."""
    (folder / file_name()).write_bytes(hashlib.sha256(code).digest() + code)
