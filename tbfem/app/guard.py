"""Answer only this page: another site in the same browser can reach a loopback port too."""

from __future__ import annotations

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from tbfem import limits

LARGEST_FILE = max(limits.MODEL_BYTES, limits.TABLE_BYTES, limits.DRAWING_BYTES)
_WRAPPING = 100_000  # what a form adds to its file
# Vue compiles its templates in the page, which needs eval. Nothing may be loaded from anywhere else.
_POLICY = (
    "default-src 'self' data: blob:; script-src 'self' 'unsafe-inline' 'unsafe-eval'; style-src 'self' 'unsafe-inline';"
    " connect-src 'self' ws://{host}; frame-ancestors 'none'; base-uri 'none'; form-action 'none'; object-src 'none'"
)


class Guard:
    def __init__(self, app: ASGIApp, port: int) -> None:
        self.app = app
        self._hosts = {f"{name}:{port}".removesuffix(":80") for name in ("127.0.0.1", "localhost")}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            await self.app(scope, receive, send)
            return
        headers = Headers(scope=scope)

        async def send_with_policy(message: Message) -> None:
            if message["type"] == "http.response.start":
                sent = MutableHeaders(scope=message)
                sent["Content-Security-Policy"] = _POLICY.format(host=headers["host"])
                sent["X-Content-Type-Options"] = "nosniff"
            await send(message)

        if not (refusal := self._refusal(headers)):
            await self.app(scope, receive, send_with_policy)
        elif scope["type"] == "websocket":
            await send({"type": "websocket.close", "code": 1008})
        else:
            await refusal(scope, receive, send)

    def _refusal(self, headers: Headers) -> PlainTextResponse | None:
        hosts, origins = ([value.lower() for value in headers.getlist(name)] for name in ("host", "origin"))
        if len(hosts) != 1 or hosts[0] not in self._hosts or not {f"http://{hosts[0]}"} >= set(origins):
            return PlainTextResponse("tbfem answers only its own page, at the address that it printed.", 403)
        if "transfer-encoding" in headers:
            return PlainTextResponse("A request has to state its length.", 411)
        if int(headers.get("content-length", 0)) > LARGEST_FILE + _WRAPPING:
            return PlainTextResponse(f"The limit is {LARGEST_FILE // limits.MEGABYTE} MB.", 413)
        return None
