"""Ends the process soon after Ctrl-C, whatever it is doing.

Python raises KeyboardInterrupt only once the main thread is back from compiled code, and then waits for
the other threads. A solver may keep either for minutes.
"""

import os
import signal
import socket
import sys
import threading
import time
from contextlib import suppress

from prodplan.report.saving import abandon_drafts

INTERRUPTED = 130
STOPPED = "Stopped."
SECONDS_TO_END_IN_ORDER = 0.5

was_pressed, was_announced = threading.Event(), threading.Event()


def stop_soon_after_ctrl_c() -> None:
    with suppress(OSError, ValueError):  # no sockets here, or not the main thread: Ctrl-C works as usual
        # The signal's number is written there the moment that it arrives. Windows takes only a socket.
        receiver, sender = socket.socketpair()
        sender.setblocking(False)
        signal.set_wakeup_fd(sender.fileno())
        threading.Thread(target=_end_on_signal, args=(receiver, sender), daemon=True).start()


def _end_on_signal(receiver: socket.socket, sender: socket.socket) -> None:
    with receiver, sender:
        while signal.SIGINT not in receiver.recv(1):
            pass
        was_pressed.set()
        time.sleep(SECONDS_TO_END_IN_ORDER)
        try:
            abandon_drafts()
            if not was_announced.is_set():
                print(f"\n{STOPPED}" if sys.stderr.isatty() else STOPPED, file=sys.stderr, flush=True)
        finally:
            os._exit(INTERRUPTED)
