"""Names, sizes, modes and changes on the map and in the charts."""

import html
from dataclasses import replace

import numpy as np
import pytest

from tests.plots.test_charts import series, strings
from tuflp_core import plots
from tuflp_core.model import Clients, Dcs, Network, Rates, Settings, Sizes, Solution
from tuflp_core.model.check import checked


def moved_plan(text=""):
    """Old closes, Kept stays, and New opens at its large size, which the 8 units just fill."""
    network = Network(
        geographic=False,
        dcs=Dcs(
            ids=["1", "2", "3", "4"],
            name=[f"{name}{text}" for name in ("Old", "Kept", "New", "Spare")],
            location=[(0, 0), (100, 0), (0, 100), (100, 100)],
            fixed_cost=[70, 60, 999, 50],
            existing=[True, True, False, False],
            closing_cost=[30, 20, 0, 0],
            opening_cost=[0, 0, 100, 45],
        ),
        sizes=Sizes(
            dc=[2, 2],
            size=["small", f"large{text}"],
            capacity=[4, 8],
            fixed_cost=[10, 15],
            opening_cost=[0, 50],
        ),
        clients=Clients(
            ids=["a", "b"],
            name=[f"Shop{text}"] * 2,
            location=[(30, 60), (70, 40)],
            demand=[8, 2],
            load=[np.nan, 1],
            unmet_cost=[np.nan, 900],
        ),
        rates=Rates(
            leg=["outbound"] * 2,
            mode=[f"truck{text}", "parcel"],
            load=[8, 1],
            per_shipment=[16, 5],
        ),
        settings=Settings(write_off_periods=3, currency="EUR", unit="t"),
    )
    plan = Solution(
        network=network,
        is_open=[False, True, True, False],
        size=[-1, -1, 1, -1],
        plant=[-1, -1],
        dc=[2, 1],
        client=[0, 1],
        quantity=[8, 2],
        unit_cost=[2, 5],
    )
    return checked(plan)


def cards(figure, trace):
    return [html.unescape(card).split("<br>") for card in series(figure)[trace].hovertext]


def test_map_tells_what_opens_closes_and_stays():
    plan = moved_plan()
    figure = plots.network_map(plan.network, plan)
    kept, new = cards(figure, "Open DC")
    assert kept[0] == "<b>Kept</b> (2) · Open DC"
    assert kept[-1] == "Runs today, and stays"
    assert new[1:4] == ["Size: large", "Fixed cost: 15 EUR", "Capacity: 8 t (100% used)"]
    assert new[-2:] == ["New: it opens", "One-off cost: 150 EUR"]
    assert cards(figure, "Closing DC")[0][-2:] == ["Runs today, and closes", "One-off cost: 30 EUR"]
    assert cards(figure, "Closed DC")[0][-1] == "Cost to open: 45 EUR"
    assert {"New: New", "Old", "Kept"} <= set(series(figure)["labels"].text)
    assert list(series(figure)["Full DC"].y) == [100]


def test_unsolved_map_sets_existing_dcs_apart_and_lists_sizes():
    figure = plots.network_map(moved_plan().network)
    assert [card[-1] for card in cards(figure, "Existing DC")] == [
        "Cost to close: 30 EUR",
        "Cost to close: 20 EUR",
    ]
    new = [line.strip() for line in cards(figure, "Candidate DC")[0]]
    assert new[2:] == ["small: 4 t, 10 EUR", "large: 8 t, 15 EUR", "Cost to open: 100 EUR"]


def test_todays_map_shows_no_changes():
    plan = replace(moved_plan(), is_today=True)
    figure = plots.network_map(plan.network, plan)
    assert "Closing DC" not in series(figure)
    assert "One-off" not in " ".join(strings(figure.to_dict()))


def test_clients_that_share_a_name_are_told_apart_and_have_their_own_terms():
    plan = moved_plan()
    figure = plots.network_map(plan.network, plan)
    first, second = cards(figure, "Client")
    assert first[0] == "<b>Shop (a)</b> · Client"
    assert second[2:4] == ["Drop size: 1 t", "Cost of an unmet unit: 900 EUR"]
    lanes = {card[0]: card[-1] for card in cards(figure, "DC → client details")}
    assert lanes == {
        "<b>New → Shop (a)</b>": "Mode: truck",
        "<b>Kept → Shop (b)</b>": "Mode: parcel",
    }


@pytest.mark.parametrize("is_solved", [True, False])
def test_click_on_a_named_dc_gives_its_position(is_solved):
    plan = moved_plan()
    figure = plots.network_map(plan.network, plan if is_solved else None)
    clicked = [plots.site_at(figure, x, y) for x, y in plan.network.dcs.location]
    assert clicked == [("dcs", 0), ("dcs", 1), ("dcs", 2), ("dcs", 3)]


def test_bars_have_the_sized_capacity_and_the_write_off():
    plan = moved_plan()
    use = plots.dc_utilisation(plan)
    assert use.layout.yaxis.ticktext == ("New (large)", "Kept")
    assert use.data[0].text == ("<b>100% · full</b>", "no limit")
    costs = plots.cost_breakdown(plan)
    assert dict(zip(costs.layout.yaxis.ticktext, costs.data[0].x, strict=True)) == {
        "DC fixed costs": 60 + 15,
        "Outbound transport": 8 * 2 + 2 * 5,
        "One-off costs written off": (30 + 100 + 50) / 3,
    }


def test_names_sizes_and_modes_stay_text():
    text = "<i>$%{x}"
    plan = moved_plan(text)
    figures = [chart(plan) for chart in (plots.sankey, plots.dc_utilisation, plots.cost_to_serve)]
    figures += [plots.network_map(plan.network), plots.route_map(plan, "a")]
    for figure in figures:
        shown = " ".join(strings(figure.to_dict()))
        assert text in html.unescape(shown)
        assert not any(markup in shown for markup in ("<i>", "$", "%{x}"))
