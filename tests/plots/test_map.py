import dataclasses

import numpy as np
import pytest

from tests.support.worked_plan import plan_of, worked_network, worked_plan
from tuflp_core.examples import generate_geo, generate_paper
from tuflp_core.io import read
from tuflp_core.model import NO_PLANT, Clients, Dcs, Lanes, Network, Settings
from tuflp_core.plots import network_map, sankey
from tuflp_core.solvers import solve


def traces(figure, name):
    return list(figure.select_traces({"name": name}))


def trace(figure, name):
    (only,) = traces(figure, name)
    return only


def notes(figure):
    return " ".join(note.text for note in figure.layout.annotations)


def pieces(line):
    """A trace's separate lines, as arrays of (x, y) rows."""
    points = np.column_stack([line.x, line.y]).astype(float)
    parts = np.split(points, np.flatnonzero(np.isnan(points[:, 0])))
    return [part[~np.isnan(part[:, 0])] for part in parts if not np.isnan(part).all()]


def covers(area, x, y):
    """By the even-odd rule."""
    crossings = 0
    for ring in pieces(area):
        start, end = ring, np.roll(ring, -1, axis=0)
        spans = (start[:, 1] > y) != (end[:, 1] > y)
        start, step = start[spans], (end - start)[spans]
        crossings += (start[:, 0] + (y - start[:, 1]) / step[:, 1] * step[:, 0] > x).sum()
    return crossings % 2 == 1


def places(*locations):
    return Network(
        dcs=Dcs(ids=["dc"], location=locations[0]),
        clients=Clients(ids=list(map(str, locations)), demand=1, location=locations),
        settings=Settings(outbound_rate=1),
    )


@pytest.mark.parametrize(
    ("locations", "on_land"),
    [
        ([(-3.7, 40.4), (21, 52.2), (3, 56), (18, 36)], [True, True, False, False]),
        ([(-74.1, 4.6), (-80, 4)], [True, False]),
        ([(134, -24), (175.5, -39), (-170, -30)], [True, True, False]),
        ([(170, 67), (-150, 65), (-178, 57)], [True, True, False]),
        ([(-100, 40), (20, 0), (100, 35), (-30, 30), (51, 42)], [True, True, True, False, False]),
    ],
    ids=["Europe", "Colombia", "Oceania", "Bering Sea", "world and Caspian"],
)
def test_sites_land_where_they_are_on_earth(locations, on_land):
    figure = network_map(places(*locations))
    land, lakes, clients = (trace(figure, name) for name in ("land", "lakes", "Client"))
    spots = zip(clients.x, clients.y, strict=True)
    assert [covers(land, *spot) and not covers(lakes, *spot) for spot in spots] == on_land


def test_map_is_plain_traces_at_a_true_aspect():
    figure = network_map(places((0, 60), (0.2, 60), (0, 60.1)))  # 11 km east, and 11 km north
    clients = trace(figure, "Client")
    assert np.ptp(clients.x) == pytest.approx(np.ptp(clients.y), rel=0.01)
    assert (figure.layout.yaxis.scaleanchor, figure.layout.yaxis.scaleratio) == ("x", 1)
    assert {trace.type for trace in figure.data} == {"scatter"}


def test_neighbours_across_the_date_line_stay_together():
    assert np.ptp(trace(network_map(places((178, -18), (-172, -14))), "Client").x) == 10


@pytest.mark.parametrize("location", [(2, 48), (180, 90), (-180, -90)])
def test_single_site_gets_a_view_around_it(location):
    view = network_map(places(location)).layout.xaxis.autorangeoptions
    assert view.minallowed < location[0] - 1 < location[0] + 1 < view.maxallowed


def test_plane_has_axes_and_no_base_map():
    figure = network_map(worked_network())
    assert not traces(figure, "land")
    assert trace(figure, "Candidate DC").x.tolist() == [10, 20, 50]
    assert figure.layout.xaxis.title.text == "x"


def test_far_off_plane_coordinates_keep_their_differences():
    network = Network(
        dcs=Dcs(ids=["a", "b"], location=[(1e9, 0), (1e9 + 1, 0)]),
        clients=Clients(ids=["c"], demand=1, location=(1e9, 1)),
        settings=Settings(outbound_rate=1),
        geographic=False,
    )
    assert np.ptp(trace(network_map(network), "Candidate DC").x) == 1


def test_sites_without_coordinates_are_counted():
    network = Network(
        dcs=Dcs(ids=["here", "lost"], location=[(0, 0), (np.nan, np.nan)]),
        clients=Clients(ids="abc", demand=1, location=[(np.nan, np.nan)] * 2 + [(1, 1)]),
        outbound=Lanes(origin=[1, 0, 0], destination=[0, 1, 2], unit_cost=1),
    )
    flows = [(NO_PLANT, 1, 0, 1), (NO_PLANT, 0, 1, 1), (NO_PLANT, 0, 2, 1)]
    figure = network_map(network, plan_of(network, [True, True], flows))
    assert "lack of coordinates: 1 DC, 2 clients" in notes(figure)
    assert trace(figure, "Client").customdata == (2,)
    assert len(pieces(trace(figure, "DC → client"))) == 1


def test_markers_carry_their_sites_positions():
    plan = worked_plan()
    figure = network_map(plan.network, plan)
    opened, closed = trace(figure, "Open DC"), trace(figure, "Closed DC")
    assert (opened.meta, opened.customdata, closed.customdata) == ("dcs", (0, 1), (2,))


def test_each_lane_is_drawn_once_and_heavier_is_wider():
    network = worked_network(
        clients=Clients(ids="ab", demand=[100, 4], location=[(12, 5), (23, 5)])
    )
    plan = plan_of(network, [True, True, False], [(0, 0, 0, 6), (1, 0, 0, 94), (1, 1, 1, 4)])
    lines = traces(network_map(network, plan), "DC → client")
    drawn = sorted((line.line.width, part.tolist()) for line in lines for part in pieces(line))
    assert [ends for _, ends in drawn] == [[[20, 0], [23, 5]], [[10, 0], [12, 5]]]
    assert drawn[1][0] > 3 * drawn[0][0]


def test_hover_text_gives_the_figures():
    plan = worked_plan()
    figure = network_map(plan.network, plan)
    assert "Ships: 9 t to 2 clients" in trace(figure, "Open DC").hovertext[1]
    assert "Makes: 6 t (100%)" in trace(figure, "Plant").hovertext[0]
    assert "Served by: 007, 7" in trace(figure, "Client").hovertext[0]
    lanes = trace(figure, "DC → client details").hovertext
    assert "<b>7 → split</b><br>4 t<br>Distance: 8" in lanes


def test_sites_on_one_spot_share_their_hover_text():
    card = trace(network_map(places((2, 48))), "Client").hovertext[0]
    assert "Candidate DC" in card
    assert "Demand: 1" in card


def test_name_column_labels_the_markers():
    dcs = dataclasses.replace(worked_network().dcs, extra={"Name": ["North", "", "South"]})
    assert {"North", "7", "South"} <= set(
        trace(network_map(worked_network(dcs=dcs)), "labels").text
    )


def test_layers_do_not_cross_where_each_client_has_one_dc():
    network = generate_paper(1, 8, 40, fixed_cost=(0, 1000))
    figure = network_map(network, solve(network, "grasp", iterations=1).solution)
    lanes = [part for line in traces(figure, "DC → client") for part in pieces(line)]
    dc_heights = [dc for _, dc in sorted((lane[-1, 1], lane[0, 1]) for lane in lanes)]
    assert len(set(dc_heights)) > 3
    assert dc_heights == sorted(dc_heights)


def test_continental_example_stays_small():
    network = read("example:europe")
    figure = network_map(network, solve(network, "grasp", iterations=1).solution)
    assert len(figure.to_json()) < 500_000
    assert len(figure.data) < 30


def test_fifty_thousand_clients_are_grouped():
    network = generate_geo(50, 2000, 50_000)
    client = np.arange(50_000)
    flows = np.column_stack([client % 50, client % 1000, client, network.clients.demand])
    plan = plan_of(network, np.arange(2000) < 1000, flows)
    figure = network_map(network, plan)
    assert 1000 < len(trace(figure, "Client").x) <= 2500
    assert "50,000 clients in" in notes(figure)
    assert "lightest lanes" in notes(figure)
    assert len(figure.to_json()) < 1_500_000
    diagram = sankey(plan).data[0]
    assert len(diagram.node.label) < 80
    assert diagram.link.value.sum() == pytest.approx(2 * network.clients.demand.sum())
