import asyncio

import pytest
from starlette.datastructures import Headers
from starlette.responses import PlainTextResponse

from tuflp_ui.web import guard

KNOWN, UNKNOWN = "a" * 32, "b" * 32
MEDIA, METRICS = "/media/plan.xlsx", "/_stcore/metrics"


@pytest.fixture(autouse=True)
def password(monkeypatch):
    monkeypatch.setenv("TUFLP_PASSWORD", "sésame")
    monkeypatch.setattr(guard, "PAUSE", 0)
    monkeypatch.setattr(guard, "ADMITTED", guard.Admitted())


def send_through(app, kind, path, headers, host="10.0.0.1"):
    raw = [(name.encode(), value.encode()) for name, value in headers.items()]
    scope, sent = {"type": kind, "path": path, "headers": raw, "client": (host, 1)}, []

    async def send(message):
        sent.append(message)

    asyncio.run(guard.PasswordGuard(app)(scope, None, send))
    return sent


def status(path, host="10.0.0.1", **headers):
    return send_through(PlainTextResponse("ok"), "http", path, headers, host)[0]["status"]


def give_password(headers):
    async def page(scope, receive, send):
        guard.ADMITTED.add("visitor", Headers(scope=scope)[guard.VISITOR_HEADER])

    send_through(page, "websocket", "/_stcore/stream", headers)


@pytest.mark.parametrize(
    "path", [MEDIA, METRICS, "/_stcore/upload_file/tab/file", "/_stcore/new", "/app/static/a.csv"]
)
def test_routes_are_closed_only_where_there_is_a_password(path, monkeypatch):
    assert status(path) == status(path, authorization="Bearer guess") == 401
    assert status(path, authorization="Bearer sésame") == 200
    monkeypatch.delenv("TUFLP_PASSWORD")
    assert status(path) == 200


@pytest.mark.parametrize("path", ["/", "/plan", "/static/js/index.js", "/_stcore/health"])
def test_what_loads_the_password_page_is_open(path):
    assert status(path) == 200


def test_the_password_admits_one_browser_and_not_its_address():
    give_password({"cookie": f"{guard.COOKIE}={KNOWN}", guard.VISITOR_HEADER: UNKNOWN})
    assert status(MEDIA, cookie=f"{guard.COOKIE}={KNOWN}") == 200
    assert status(MEDIA, cookie=f"{guard.COOKIE}={UNKNOWN}") == status(MEDIA) == 401


def test_with_cookies_stripped_downloads_go_by_address_and_metrics_stay_closed():
    give_password({})
    assert status(MEDIA) == 200
    assert status(MEDIA, host="10.0.0.2") == 401
    assert status(METRICS) == 401


def test_only_an_admitted_tab_takes_uploads():
    guard.ADMITTED.add("session", "mine")
    assert status("/_stcore/upload_file/mine/file") == 200
    assert status("/_stcore/upload_file/other/file") == 401
