"""Serves the page on this computer alone."""

import secrets
import socket
import tempfile
import threading
from pathlib import Path
from typing import Self

import uvicorn

from prodplan.planning.options import PlanOptions
from prodplan.web.desk import Desk
from prodplan.web.guard import Guard
from prodplan.web.routes import Routes
from prodplan.web.source import Source

LOOPBACK = "127.0.0.1"
SECONDS_BETWEEN_LOOKS = 0.2


class LivePage:
    """It serves from a thread, which leaves Ctrl-C to the caller. If the port is taken, it finds another."""

    def __init__(self, source: Source | None, options: PlanOptions, port: int = 0) -> None:
        try:
            self._socket = socket.create_server((LOOPBACK, port))
        except OSError:
            self._socket = socket.create_server((LOOPBACK, 0))
        self.port: int = self._socket.getsockname()[1]
        host, token = f"{LOOPBACK}:{self.port}", secrets.token_urlsafe(24)
        self.address = f"http://{host}/?token={token}"
        self._folder = tempfile.TemporaryDirectory(prefix="prodplan-", ignore_cleanup_errors=True)
        self.desk = Desk(options)
        if source:
            self.desk.open(source)
        app = Guard(Routes(self.desk, token, Path(self._folder.name)).app(), host, token)
        config = uvicorn.Config(
            app, log_config=None, access_log=False, lifespan="off", ws="none", proxy_headers=False
        )
        self._server = uvicorn.Server(config)
        self._thread = threading.Thread(target=self._server.run, args=([self._socket],), daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *failure: object) -> None:
        self._server.should_exit = self._server.force_exit = True
        self._folder.cleanup()
        self.desk.close()

    def serve(self) -> None:
        """Until Ctrl-C. On Windows, a wait with no end cannot be interrupted."""
        while self._thread.is_alive():
            self._thread.join(SECONDS_BETWEEN_LOOKS)
