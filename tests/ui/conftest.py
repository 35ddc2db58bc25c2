import threading

import pytest

from tuflp_core.model import Clients, Dcs, Lanes, Network
from tuflp_core.solvers import compile_kernels


@pytest.fixture(scope="session", autouse=True)
def _compiled():
    compile_kernels()


@pytest.fixture
def two_dcs():
    """North alone costs 10 + 2×1 + 3×9 = 39, South alone 20 + 2×5 + 3×1 = 33, and both 35."""
    return Network(
        name="Two DCs",
        dcs=Dcs(ids=["North", "South"], fixed_cost=[10, 20]),
        clients=Clients(ids=["007", "NA"], demand=[2, 3]),
        outbound=Lanes(origin=[0, 0, 1, 1], destination=[0, 1, 0, 1], unit_cost=[1, 9, 5, 1]),
    )


@pytest.fixture
def gate():
    """An event for a test to hold a job with. It is set at the end, so that no job is left."""
    event = threading.Event()
    yield event
    event.set()
