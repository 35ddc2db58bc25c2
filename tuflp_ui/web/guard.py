"""Keeps the web server's other routes from those who have not given the password.

The page asks for the password (see `access`), so what loads a page stays open. Downloads, uploads
and metrics are plain HTTP requests, which have to be traced to a visitor who was let in.
"""

import asyncio
import hmac
import os
import re
import secrets
import threading

import streamlit as st
from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from tuflp_core.hosting import PASSWORD

PAUSE = 1.0  # seconds after a wrong guess
MOST_ADMITTED = 30_000
COOKIE = "tuflp_visitor"
VISITOR_HEADER = "x-tuflp-visitor"  # how a page learns whom to admit

# Streamlit answers any other path with its own page and scripts, which hold nobody's data.
GUARDED_FOLDERS = ("_stcore", "media", "app")
OPEN_CORE_ROUTES = ("stream", "health", "script-health-check", "host-config", "bidi-components")


class Admitted:
    """Who has given the password since the server started: the most recently seen.

    A `kind` is "browser" (its key), "session" (a tab's id) or "visitor" (this module's cookie, or
    an address). Pages add to it from their threads, while the web server's event loop asks.
    """

    def __init__(self) -> None:
        self._keys: dict[tuple[str, str], None] = {}  # a set in order, the latest last
        self._lock = threading.Lock()

    def add(self, kind: str, key: str) -> None:
        with self._lock:
            self._keys.pop((kind, key), None)
            self._keys[kind, key] = None
            if len(self._keys) > MOST_ADMITTED:
                least_recent = next(iter(self._keys))
                del self._keys[least_recent]

    def has(self, kind: str, key: str) -> bool:
        with self._lock:
            return (kind, key) in self._keys


ADMITTED = Admitted()


def is_password(given: str) -> bool:
    """Compared in constant time, so that the time of a refusal gives no letter away."""
    wanted = os.environ.get(PASSWORD, "")
    return hmac.compare_digest(given.encode(errors="replace"), wanted.encode(errors="replace"))


class PasswordGuard:
    """ASGI middleware. On a server with no password it does nothing."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan" or not os.environ.get(PASSWORD):
            await self._app(scope, receive, send)
            return
        request = HTTPConnection(scope)
        route = _route(scope["path"])
        if scope["type"] == "websocket":
            # This replaces any header of that name that the client has sent.
            MutableHeaders(scope=scope)[VISITOR_HEADER] = _cookie(request) or _address(request)
            await self._app(scope, receive, send)
        elif _is_open(route):
            needs_cookie = not _cookie(request) and route[:1] != ["static"]  # those are cached
            await self._app(scope, receive, _with_cookie(send) if needs_cookie else send)
        elif _is_admitted(request, route) or await _bears_password(request):
            await self._app(scope, receive, send)
        else:
            text = "This dashboard needs a password. Open its page and enter it there."
            refusal = PlainTextResponse(text, 401, {"WWW-Authenticate": "Bearer"})
            await refusal(scope, receive, send)


def _route(path: str) -> list[str]:
    """The parts of a path, after any that the dashboard is served under."""
    parts = [part for part in path.split("/") if part]
    base = [part for part in st.get_option("server.baseUrlPath").split("/") if part]
    is_under_base = parts[: len(base)] == base
    return parts[len(base) :] if is_under_base else parts


def _is_open(route: list[str]) -> bool:
    if len(route) < 2 or route[0] not in GUARDED_FOLDERS:
        return True
    return route[0] == "_stcore" and route[1] in OPEN_CORE_ROUTES


def _is_admitted(request: HTTPConnection, route: list[str]) -> bool:
    if route[:2] == ["_stcore", "upload_file"]:  # its next part names the tab that gets the file
        return len(route) > 2 and ADMITTED.has("session", route[2])
    if cookie := _cookie(request):
        return ADMITTED.has("visitor", cookie)
    # Behind a proxy that strips cookies, only its address tells whose download this is.
    return route[0] == "media" and ADMITTED.has("visitor", _address(request))


async def _bears_password(request: HTTPConnection) -> bool:
    """For programs, such as one that collects the metrics."""
    scheme, _, given = request.headers.get("authorization", "").partition(" ")
    if scheme.lower() != "bearer":
        return False
    if is_password(given.encode("latin-1").decode(errors="replace")):  # it was sent as UTF-8
        return True
    await asyncio.sleep(PAUSE)
    return False


def _cookie(request: HTTPConnection) -> str:
    value = request.cookies.get(COOKIE, "")
    return value if re.fullmatch("[0-9a-f]{32}", value) else ""


def _address(request: HTTPConnection) -> str:
    """Worded so that it never equals a cookie."""
    return f"at {request.client.host if request.client else 'no address'}"


def _with_cookie(send: Send) -> Send:
    """A new cookie opens nothing until its browser gives the password."""

    async def send_with_cookie(message: Message) -> None:
        if message["type"] == "http.response.start":
            cookie = f"{COOKIE}={secrets.token_hex(16)}; Path=/; HttpOnly; SameSite=Lax"
            MutableHeaders(scope=message).append("set-cookie", cookie)
        await send(message)

    return send_with_cookie
