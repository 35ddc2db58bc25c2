import contextlib
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from tests.support.dashboard import TIMEOUT, chromium, serve
from tests.support.visitor import Visitor

LOCAL = ("127.0.0.1", None)  # blob:, data: and file: addresses have no host

expect.set_options(timeout=1000 * TIMEOUT)


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with serve(tmp_path_factory.mktemp("server")) as (url, _):
        yield url


@pytest.fixture
def start_server(tmp_path):
    """Starts a server that nobody has visited, with the given environment variables."""
    with contextlib.ExitStack() as servers:
        yield lambda **environment: servers.enter_context(serve(tmp_path, **environment))[0]


@pytest.fixture(scope="session")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def visit(browser):
    """Opens an address in a new browser profile. A request to another host fails the test."""
    visitors, outside = [], []

    def note(request):
        if urlsplit(request.url).hostname not in LOCAL:
            outside.append(request.url)

    def visit(url, **options):
        context = browser.new_context(viewport={"width": 1366, "height": 768}, **options)
        context.set_default_timeout(1000 * TIMEOUT)
        context.on("request", note)
        page = context.new_page()
        page.on("websocket", note)
        page.goto(url)
        visitors.append(Visitor(page))
        return visitors[-1]

    yield visit
    crashes = [visitor.page.get_by_test_id("stException").all_inner_texts() for visitor in visitors]
    for visitor in visitors:
        visitor.page.context.close()
    assert outside == []
    assert not any(crashes)
