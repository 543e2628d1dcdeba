"""The page's requests. None of them names a file: every path is made here."""

import re
import uuid
from collections.abc import Callable
from functools import partial
from importlib import resources
from pathlib import Path
from urllib.parse import quote

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import HTMLResponse, JSONResponse, Response
from starlette.routing import Route

from prodplan.plant.limits import MOST
from prodplan.report.page.rendering import styles
from prodplan.web.actions import RefusedError, perform
from prodplan.web.board import Looking, board, progress_text, shell
from prodplan.web.desk import Desk
from prodplan.web.downloads import write_plan, write_scenarios
from prodplan.web.source import Source
from prodplan.workbook.formats.opening import MEGABYTE
from prodplan.workbook.template import write_blank, write_example

LARGEST_UPLOAD = MOST["megabytes when unpacked"] * MEGABYTE
LARGEST_ACTION = 4 * MEGABYTE
LONGEST_NAME = 120
SECONDS_FOR_NEWS = 1.0
SECONDS_FOR_AN_ANSWER = 0.4  # rather than draw the page once more with the old one
SECONDS_FOR_A_PLAN = 600.0
WORKBOOK_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
EXAMPLE = "example.xlsx"


class Routes:
    """Starlette runs each plain method in a thread, so that it may wait."""

    def __init__(self, desk: Desk, token: str, folder: Path) -> None:
        self._desk, self._token, self._folder = desk, token, folder

    def app(self) -> Starlette:
        return Starlette(
            routes=[
                Route("/", lambda _: HTMLResponse(shell(self._token, LARGEST_UPLOAD))),
                Route(
                    "/live.css", lambda _: Response(f"{styles()}{_static('live.css')}", media_type="text/css")
                ),
                Route(
                    "/live.js",
                    lambda _: Response(
                        _static("morph.js") + _static("live.js"), media_type="text/javascript"
                    ),
                ),
                Route("/board", self.board),
                Route("/act", self.act, methods=["POST"]),
                Route("/upload", self.upload, methods=["POST"]),
                Route("/example", self.open_example, methods=["POST"]),
                Route("/plan.xlsx", self.plan),
                Route("/scenarios.xlsx", self.scenarios),
                Route("/example.xlsx", lambda _: self._download(EXAMPLE, write_example)),
                Route("/blank.xlsx", lambda _: self._download("plant.xlsx", write_blank)),
            ],
            exception_handlers={ClientDisconnect: lambda *_: Response(status_code=400)},
        )

    def board(self, request: Request) -> Response:
        """The page's body, unless it is the version `seen`. While work is under way, it waits for news."""
        looking, seen = Looking.of(request.query_params), request.query_params.get("seen")
        if looking.view == "scenarios":
            self._desk.compare()
        state = self._desk.wait_for(lambda now: str(now.version) != seen or not now.is_busy, SECONDS_FOR_NEWS)
        if is_news := str(state.version) != seen:
            state = self._desk.wait_for(
                lambda now: now.is_current or not now.is_planning, SECONDS_FOR_AN_ANSWER
            )
        return JSONResponse(
            {
                "version": state.version,
                "isBusy": state.is_busy or (is_news and looking.view == "scenarios"),
                "progress": progress_text(self._desk.progress) if state.is_planning else "",
                "html": board(state, looking, self._token) if is_news else None,
            }
        )

    async def act(self, request: Request) -> Response:
        """A refusal is an answer like any other, since it is the user's to read."""
        body = bytearray()
        await _receive(request, LARGEST_ACTION, body.extend)
        try:
            await run_in_threadpool(perform, self._desk, bytes(body))
        except RefusedError as refusal:
            return JSONResponse({"refusal": str(refusal)})
        return JSONResponse({})

    async def upload(self, request: Request) -> Response:
        copy = self._new_copy()
        try:
            with copy.open("wb") as file:
                await _receive(request, LARGEST_UPLOAD, file.write)
        except BaseException:
            copy.unlink()
            raise
        name = re.split(r"[/\\]", request.query_params.get("name", ""))[-1][-LONGEST_NAME:]
        return await run_in_threadpool(self._open, name or "plant.xlsx", copy)

    def open_example(self, _: Request) -> Response:
        write_example(copy := self._new_copy())
        return self._open(EXAMPLE, copy)

    def plan(self, _: Request) -> Response:
        state = self._desk.wait_for(lambda now: not now.is_planning, SECONDS_FOR_A_PLAN)
        if state.answer is None or not state.is_final:
            raise HTTPException(409, "There is no plan for these changes.")
        return self._download(
            f"{state.answer.outcome.figures.name}-plan.xlsx", partial(write_plan, state.answer)
        )

    def scenarios(self, _: Request) -> Response:
        return self._download("scenarios.xlsx", partial(write_scenarios, self._desk.state.unsaved))

    def _new_copy(self) -> Path:
        source = self._desk.state.source
        if source and source.followed:
            raise HTTPException(409, "This page follows the workbook that it was opened with.")
        return self._new_file()

    def _new_file(self) -> Path:
        return self._folder / f"{uuid.uuid4().hex}.xlsx"

    def _open(self, name: str, copy: Path) -> Response:
        self._desk.open(Source.of_copy(name, copy))
        return JSONResponse({})

    def _download(self, name: str, write: Callable[[Path], None]) -> Response:
        path = self._new_file()
        try:
            write(path)
            content = path.read_bytes()
        finally:
            path.unlink(missing_ok=True)
        disposition = f"attachment; filename*=UTF-8''{quote(name, safe='', errors='replace')}"
        return Response(content, media_type=WORKBOOK_TYPE, headers={"Content-Disposition": disposition})


async def _receive(request: Request, largest: int, take: Callable[[bytes], object]) -> None:
    too_large = HTTPException(413, f"The limit is {largest // MEGABYTE:,} MB.")
    if int(request.headers.get("content-length", 0)) > largest:
        raise too_large
    async for piece in request.stream():
        if (largest := largest - len(piece)) < 0:
            raise too_large
        take(piece)


def _static(name: str) -> str:
    return (resources.files("prodplan.web") / "static" / name).read_text(encoding="utf-8")
