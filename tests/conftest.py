from pathlib import Path

import pytest

from tuflp_core.model import Clients, Dcs, Lanes, Network

TESTS = Path(__file__).parent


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
