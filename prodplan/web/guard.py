"""Lets in only the page that this process opened, and keeps what it serves from being used elsewhere."""

import secrets

from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
    "img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "Cache-Control": "no-store",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}
REFUSAL = "Use the whole address that prodplan printed when it started. It is new each time."


class Guard:
    """The token keeps out other users of this computer, and the Host and Origin checks other sites."""

    def __init__(self, app: ASGIApp, host: str, token: str) -> None:
        self._app, self._host, self._token = app, host, token.encode()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(HEADERS)
            await send(message)

        app = self._app if self._admits(HTTPConnection(scope)) else PlainTextResponse(REFUSAL, 403)
        await app(scope, receive, send_with_headers)

    def _admits(self, request: HTTPConnection) -> bool:
        return (
            request.headers.getlist("host") == [self._host]
            and request.headers.getlist("origin") in ([], [f"http://{self._host}"])
            and secrets.compare_digest(request.query_params.get("token", "").encode(), self._token)
        )
