"""The `prodplan` command. It ties reading, planning and reporting together, and holds no logic of theirs."""

import gc
import os
import sys

from prodplan.cli.interrupt import INTERRUPTED, stop_soon_after_ctrl_c

# A run makes many objects and few cycles: at Python's usual pace, looking for cycles takes a fifth of it.
OBJECTS_BETWEEN_COLLECTIONS = 500_000


def main() -> None:
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # our dense matrices are small, and idle threads spin
    try:
        stop_soon_after_ctrl_c()
        from prodplan.cli.app import app
        from prodplan.cli.console import tolerate_any_text

        tolerate_any_text()
        app(prog_name="prodplan")
    except KeyboardInterrupt:  # while the commands were still loading
        sys.exit(INTERRUPTED)
    finally:
        gc.freeze()  # or Python would take every module apart, just before the system frees it all at once
