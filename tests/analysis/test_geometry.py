from xml.etree import ElementTree

import pytest

from tuflp_core.analysis import to_geojson, to_graphml
from tuflp_core.model import Clients, Dcs, Network, Settings
from tuflp_core.solvers import solve


def one_lane(start, end):
    dcs = Dcs(ids=["True", "shut"], location=[start, start], status=["open", "closed"])
    clients = Clients(ids=["c"], location=[end], demand=1)
    return solve(Network(dcs=dcs, clients=clients, settings=Settings(outbound_rate=1))).solution


@pytest.mark.parametrize(
    ("start", "end", "lines"),
    [
        ([170, 45], [-170, 45], [[[170, 45], [180, 45]], [[-180, 45], [-170, 45]]]),
        ([-175, 0], [165, -20], [[[-175, 0], [-180, -5]], [[180, -5], [165, -20]]]),
        ([180, 0], [-170, 5], [[[-180, 0], [-170, 5]]]),
        ([170, 0], [-180, 5], [[[170, 0], [180, 5]]]),
        ([180, 0], [-180, 5], [[[-180, 0], [-180, 5]]]),
        ([-80, 0], [80, 5], [[[-80, 0], [80, 5]]]),
    ],
)
def test_line_goes_the_short_way_and_is_cut_at_the_180th_meridian(start, end, lines):
    geometry = to_geojson(one_lane(start, end))["features"][-1]["geometry"]
    if len(lines) == 1:
        assert geometry == {"type": "LineString", "coordinates": lines[0]}
    else:
        assert geometry == {"type": "MultiLineString", "coordinates": lines}


def test_graphml_booleans_are_in_lower_case_and_names_are_not():
    root = ElementTree.fromstring(to_graphml(one_lane([0, 0], [1, 1])))
    keys = {key.get("attr.name"): key.get("id") for key in root.iterfind("{*}key")}

    def values(name):
        return [data.text for data in root.iterfind(f".//{{*}}data[@key='{keys[name]}']")]

    assert values("open") == ["true", "false"]
    assert values("label") == ["True", "shut", "c"]
