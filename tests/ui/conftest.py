import threading

import pytest

from tuflp_core.solvers import compile_kernels


@pytest.fixture(scope="session", autouse=True)
def _compiled():
    compile_kernels()


@pytest.fixture
def gate():
    """An event for a test to hold a job with. It is set at the end, so that no job is left."""
    event = threading.Event()
    yield event
    event.set()


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    """Each test starts with no saved work."""
    folder = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("TUFLP_HOME", str(folder))
    return folder
