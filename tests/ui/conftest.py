import functools
import threading

import pytest
from streamlit.components.v2 import manifest_scanner

from tuflp_core.solvers import compile_kernels


@pytest.fixture(scope="session", autouse=True)
def _compiled():
    compile_kernels()


@pytest.fixture(scope="session", autouse=True)
def _components_sought_once():
    """Each AppTest would read the metadata of every installed package, which is slow."""
    scan = functools.cache(manifest_scanner.scan_component_manifests)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(manifest_scanner, "scan_component_manifests", scan)
        yield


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
