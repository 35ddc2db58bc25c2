import contextlib

import pytest
from playwright.sync_api import Error, expect

from tests.support.browser import LEAN_FLAGS, Tab
from tests.support.dashboard import (
    HEADLESS_SHELLS,
    TIMEOUT,
    WHOLE_BROWSERS,
    chromium,
    free_port,
    serve,
)
from tests.support.visitor import Visitor

expect.set_options(timeout=1000 * TIMEOUT)


class SharedServer:
    """One server for all tests that need none of their own. Those that do may borrow its port.

    A browser caches scripts by their address, so on that port they are compiled already.
    """

    def __init__(self, new_folder):
        self._new_folder = new_folder
        self._running = contextlib.ExitStack()
        self._url = None
        self._port = 0

    def url(self):
        if self._url is None:
            server = serve(self._new_folder("server"), self.vacate_port())
            self._url, _ = self._running.enter_context(server)
        return self._url

    def vacate_port(self):
        self.stop()
        self._port = free_port(preferred=self._port)
        return self._port

    def stop(self):
        self._url = None
        self._running.close()


@pytest.fixture(scope="session")
def shared_server(tmp_path_factory):
    shared = SharedServer(tmp_path_factory.mktemp)
    yield shared
    shared.stop()


@pytest.fixture
def server(shared_server):
    return shared_server.url()


@pytest.fixture
def port(shared_server):
    """For a server of the test's own. Such tests are run after the others in this folder."""
    return shared_server.vacate_port()


@pytest.fixture
def start_server(tmp_path, port):
    """Starts a server that nobody has visited, with the given environment variables."""
    with contextlib.ExitStack() as servers:
        yield lambda **environment: servers.enter_context(serve(tmp_path, port, **environment))[0]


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
