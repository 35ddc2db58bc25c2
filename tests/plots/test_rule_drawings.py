"""What the figures show of direct lanes, unmet demand, capacities, products and closed plants."""

import dataclasses
import html

import numpy as np
import pytest

from tests.plots.test_charts import strings
from tests.plots.test_map import notes, pieces, trace, traces
from tests.support.rule_plans import solved_mixes
from tests.support.worked_plan import plan_of, ruled_plan
from tuflp_core import plots
from tuflp_core.examples import generate_geo
from tuflp_core.model import NO_DC

LEGS = ("Plant → DC", "DC → client", "Direct")
CHARTS = (plots.cost_breakdown, plots.co2_by_leg, plots.plant_utilisation, plots.dc_utilisation)


def drawn(plan):
    return plots.network_map(plan.network, plan)


def lines(figure, name):
    return sorted(part[[0, -1]].tolist() for line in traces(figure, name) for part in pieces(line))


def links(plan):
    diagram = plots.sankey(plan).data[0]
    names, link = diagram.node.label, diagram.link
    ends = zip(link.source, link.target, link.value, strict=True)
    return {(names[a], names[b]): value for a, b, value in ends}


def without_coordinates(plan):
    """The same flows in layers. Distances go too, and so the rules that need them."""
    network = plan.network
    lost = {
        name: dataclasses.replace(getattr(network, name), location=np.nan)
        for name in ("plants", "dcs", "clients")
    }
    network = network.with_settings(max_distance=None, co2_price=None).replace(**lost)
    return dataclasses.replace(plan, network=network)


def test_a_direct_lane_runs_from_plant_to_client_and_touches_no_dc():
    figure = drawn(ruled_plan())
    assert lines(figure, "Direct") == [[[30, 0], [23, 0]]]
    assert lines(figure, "DC → client") == [[[10, 0], [12, 0]], [[20, 0], [12, 0]]]
    assert lines(figure, "Plant → DC") == [[[0, 0], [10, 0]], [[30, 0], [20, 0]]]
    card = trace(figure, "Direct details").hovertext[0]
    assert card.replace("&nbsp;", "") == (
        "<b>unlimited → whole</b><br>5 t<br>dry: 5 t<br>Distance: 7"
    )


def test_unmet_demand_and_closed_plants_are_marked():
    figure = drawn(ruled_plan())
    assert trace(figure, "Unmet demand").x.tolist() == [12]
    assert "Unmet: 1 t at 1 client" in notes(figure)
    assert trace(figure, "Closed plant").customdata == (2,)
    assert trace(figure, "Plant").customdata == (0, 1)
    assert not traces(figure, "Full DC")


def test_a_full_dc_is_ringed_and_called_full():
    plan = ruled_plan()
    dcs = dataclasses.replace(plan.network.dcs, capacity=[8, 3, 0])
    plan = dataclasses.replace(plan, network=plan.network.replace(dcs=dcs))
    assert trace(drawn(plan), "Full DC").x.tolist() == [20]
    bars = plots.dc_utilisation(plan)
    assert bars.layout.yaxis.ticktext == ("007", "7")
    assert bars.data[0].text == ("75%", "<b>100% · full</b>")


def test_hover_text_gives_products_capacity_and_what_is_unmet():
    figure = drawn(ruled_plan())
    split, whole, _ = (card.replace("&nbsp;", "") for card in trace(figure, "Client").hovertext)
    assert "Demand: 10 t<br>dry: 6 t<br>cold: 4 t<br><b>Unmet: 1 t</b><br>cold: 1 t" in split
    assert "Direct from: unlimited" in whole
    assert "Served by" not in whole
    assert "Capacity: 8 t (75% used)" in trace(figure, "Open DC").hovertext[0]
    assert "to 1 client" in trace(figure, "Open DC").hovertext[1]


def test_a_products_name_stays_text():
    plan, name = ruled_plan(), "<i>$a$%{x}"
    plan = dataclasses.replace(plan, network=plan.network.replace(products=[name, "cold"]))
    shown = " ".join(strings(drawn(plan).to_dict()))
    assert name in html.unescape(shown)
    assert "<i>" not in shown


def test_sankey_has_nodes_for_direct_and_unmet():
    direct, unmet = "<b>Direct, no DC</b>", "<b>Unmet demand</b>"
    assert links(ruled_plan()) == {
        ("full", "007"): 6,
        ("unlimited", "7"): 3,
        ("unlimited", direct): 5,
        ("007", "split"): 6,
        ("7", "split"): 3,
        (direct, "whole"): 5,
        (unmet, "split"): 1,
    }


def test_co2_bars_are_the_legs_and_a_closed_plant_says_so():
    assert plots.co2_by_leg(ruled_plan()).data[0].x == (2 * (6 * 2 + 3 * 8), 3 * 5 * 7)
    assert plots.plant_utilisation(ruled_plan()).data[0].text[2] == "closed"


def test_a_plan_that_ships_nothing_marks_every_client_even_in_groups():
    network = generate_geo(2, 5, 3000).with_settings(unmet_cost=0)
    plan = plan_of(network, [False] * 5, [], unmet=network.clients.demand)
    figure = drawn(plan)
    assert len(trace(figure, "Unmet demand").x) == len(trace(figure, "Client").x) < 3000
    assert "at 3,000 clients" in notes(figure)
    assert "all demand is unmet" in notes(plots.sankey(plan))
    assert "No DC is open" in notes(plots.dc_utilisation(plan))


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
def test_every_mix_is_drawn_lane_for_lane():
    for index, result in enumerate(solved_mixes()):
        plan = without_coordinates(result.solution) if index % 3 == 0 else result.solution
        figure, flows = drawn(plan), plan.flows
        through, direct = flows[plan.dc != NO_DC], flows[plan.dc == NO_DC]
        pairs = through[["plant", "dc"]], through[["dc", "client"]], direct[["plant", "client"]]
        counts = [len(lanes.drop_duplicates()) for lanes in pairs]
        assert [len(lines(figure, leg)) for leg in LEGS] == counts
        short = set(plan.network.orders.client[plan.unmet > 0])
        assert sum(len(ring.x) for ring in traces(figure, "Unmet demand")) == len(short)
        if len(flows):
            arriving = [value for (_, to), value in links(plan).items() if to.startswith("c")]
            assert sum(arriving) == pytest.approx(plan.network.clients.demand.sum())
        others = [plots.network_map(plan.network), *(chart(plan) for chart in CHARTS)]
        shown = " ".join(text for each in (figure, *others) for text in strings(each.to_dict()))
        assert " nan" not in shown
        assert " inf" not in shown
