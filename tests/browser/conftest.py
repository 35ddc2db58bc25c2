import contextlib

import pytest
from playwright.sync_api import Error, expect

from tests.support.browser import LEAN_FLAGS, Tab
from tests.support.dashboard import HEADLESS_SHELLS, TIMEOUT, WHOLE_BROWSERS, chromium, serve
from tests.support.visitor import Visitor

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
    with chromium(HEADLESS_SHELLS + WHOLE_BROWSERS, LEAN_FLAGS) as browser:
        yield browser


@pytest.fixture(scope="session")
def tabs(browser):
    """Every tab opened so far. A test's first visitor gets the first, and so on."""
    return []


@pytest.fixture
def visit(browser, tabs):
    """Opens an address as a browser that is new to it. A request to another host fails the test."""
    in_use = []

    def visit(url, color_scheme="light"):
        if len(in_use) == len(tabs):
            tabs.append(Tab(browser))
        tab = tabs[len(in_use)]
        in_use.append(tab)
        tab.page.emulate_media(color_scheme=color_scheme)
        tab.page.goto(url)
        return Visitor(tab.page)

    yield visit
    crashes, outside = [], []
    try:
        for tab in in_use:
            crashes += tab.page.get_by_test_id("stException").all_inner_texts()
            outside += tab.outside_requests
            tab.forget_visitor()
    except Error:  # a tab that has crashed must not fail the tests that follow
        while tabs:
            tabs.pop().context.close()
        raise
    assert outside == []
    assert crashes == []
