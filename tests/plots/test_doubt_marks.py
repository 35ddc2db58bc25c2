import pytest

from tuflp_core import plots
from tuflp_core.model import Clients, Dcs, Network, Settings
from tuflp_core.places import Doubt, Fix


def map_with(fix):
    network = Network(
        dcs=Dcs(ids=["d"], location=(-78, 0)),
        clients=Clients(ids=["right", "<b>wrong"], demand=1, location=[(-79, 0), (20, 0)]),
        settings=Settings(outbound_rate=1),
    )
    figure = plots.network_map(network, doubts=[Doubt("", {"clients": (1,)}, fix)])
    return figure, {trace.name: trace for trace in figure.data}


def test_doubted_site_is_ringed_and_its_mended_place_is_in_view():
    figure, traces = map_with(Fix("swap", ("clients",), ((20, 0),)))
    ring, after = traces["In doubt"], traces["After the fix"]
    assert (ring.x.tolist(), ring.y.tolist()) == ([20], [0])
    assert (after.x[0], after.y[0]) == pytest.approx((0, 20.42), abs=0.01)  # Mercator of 20°
    assert figure.layout.yaxis.autorangeoptions.maxallowed > after.y[0]
    assert "&lt;b&gt;wrong" in ring.hovertext[0]


def test_site_that_would_lose_its_coordinates_is_only_ringed():
    _, traces = map_with(Fix("clear", ("clients",), ((20, 0),)))
    assert "In doubt" in traces
    assert "After the fix" not in traces
