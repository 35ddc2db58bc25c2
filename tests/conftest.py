import gc
import os
from pathlib import Path

import pytest

from tuflp_core.model import Clients, Dcs, Lanes, Network

TESTS = Path(__file__).parent
BROWSER_TESTS = TESTS / "browser"
OBJECTS_BETWEEN_COLLECTIONS = 20_000  # Python 3.11's own figure is 700
LOWER_PRIORITY = 5  # a third of the usual share of a busy core
HAS_BEGUN = pytest.StashKey[bool]()

# What the imports make stays to the end, and Python would look through it again and again.
gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)


def pytest_collection_finish():
    gc.freeze()


def pytest_runtest_setup(item):
    """The browser tests are the longest chain in a run, so the other workers give way."""
    if HAS_BEGUN in item.session.stash:
        return
    item.session.stash[HAS_BEGUN] = True
    run_has_browser_tests = any(map(_is_browser_test, item.session.items))
    if run_has_browser_tests and not _is_browser_test(item) and hasattr(os, "nice"):
        os.nice(LOWER_PRIORITY)


@pytest.hookimpl(tryfirst=True)  # before `-m` picks by the marks
def pytest_collection_modifyitems(items):
    for item in items:
        if _is_slow_by_kind(item):
            item.add_marker(pytest.mark.slow)
    items.sort(key=_turn)


def _is_browser_test(item):
    return BROWSER_TESTS in item.path.parents


def _is_slow_by_kind(item):
    """Browser tests and fuzzing need no mark. Any other test is quick unless it is marked."""
    is_fuzzing = getattr(item.obj, "is_hypothesis_test", False)
    return is_fuzzing or _is_browser_test(item)


def _turn(item):
    """Browser tests go first, so that one worker gets them all and warms up one browser.

    Those with a server of their own end the shared server, and so follow those that use it.
    """
    if not _is_browser_test(item):
        return 2
    return 1 if "port" in item.fixturenames else 0


@pytest.fixture(scope="session", autouse=True)
def _own_home(tmp_path_factory):
    """The dashboard saves its work here, and not among the developer's."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TUFLP_HOME", str(tmp_path_factory.mktemp("home")))
        yield


@pytest.fixture
def two_dcs():
    """North alone costs 10 + 2×1 + 3×9 = 39, South alone 20 + 2×5 + 3×1 = 33, and both 35."""
    return Network(
        name="Two DCs",
        dcs=Dcs(ids=["North", "South"], fixed_cost=[10, 20]),
        clients=Clients(ids=["007", "NA"], demand=[2, 3]),
        outbound=Lanes(origin=[0, 0, 1, 1], destination=[0, 1, 0, 1], unit_cost=[1, 9, 5, 1]),
    )


@pytest.fixture(scope="session")
def cases():
    return TESTS / "cases"


@pytest.fixture(scope="session")
def public_data():
    folder = TESTS.parent.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the public benchmark sets are not beside this checkout")
    return folder
