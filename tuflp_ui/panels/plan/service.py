"""How well the plan serves its clients: how far away they are, and what they cost."""

import math
from functools import partial

import streamlit as st

from tuflp_core import analysis, plots
from tuflp_core.model import Solution
from tuflp_core.reports import rounded
from tuflp_ui import wording
from tuflp_ui.safe_text import Html
from tuflp_ui.state.visitors.workspace import Workspace
from tuflp_ui.widgets import charts, inputs, tables, text

HEIGHT = 420
UTILISATIONS = {"Plants in use": "plant_utilisation", "DCs in use": "dc_utilisation"}


def view(workspace: Workspace, plan: Solution) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        text.stats(*_figures(workspace, plan))
    parts = (
        ("reach", plots.reach_curve, analysis.reach),
        ("cost_to_serve", plots.cost_to_serve, analysis.cost_to_serve),
    )
    for column, (name, plot, table) in zip(st.columns(2, gap="medium"), parts, strict=True):
        with column:
            charts.show(name, plot(plan, dark=charts.is_dark()), HEIGHT)
            tables.download_csv(f"{name}.csv", name, partial(table, plan), type="tertiary")


def _figures(workspace: Workspace, plan: Solution) -> list[Html]:
    """Those that this network has: a KPI is NaN without distances, CO2 factors or capacities."""
    settings = plan.network.settings
    kpis = analysis.kpis(plan)
    shown = []
    if not math.isnan(kpis["mean_distance"]):
        shown += _distances(workspace, plan, kpis["mean_distance"], kpis["longest_distance"])
    label = "Spend per unit delivered" if plan.unmet.any() else "Cost per unit"
    spend = kpis["spend_per_unit"]
    figure = wording.UNKNOWN if math.isnan(spend) else rounded(spend)
    shown.append(text.stat(label, figure, settings.currency))
    if plan.unmet.any():
        shown.append(text.stat("Unmet demand", rounded(kpis["unmet"]), settings.unit))
    if not math.isnan(kpis["co2_kg"]):
        shown.append(text.stat("CO2", *wording.emitted(kpis["co2_kg"])))
    for label, key in UTILISATIONS.items():
        if not math.isnan(kpis[key]):
            shown.append(text.stat(label, wording.share(kpis[key]), "of capacity"))
    return shown


def _distances(workspace: Workspace, plan: Solution, mean: float, longest: float) -> list[Html]:
    """Show the field for a distance, and return the figures that go beside it."""
    unit = plan.network.settings.distance_unit if plan.network.geographic else ""
    usual = float(f"{2 * mean:.1g}")  # twice the mean, rounded to one digit
    if (asked := plan.network.settings.service_distance) is not None:
        usual = float(asked)
    field = partial(st.number_input, min_value=0.0, step=50.0, format="%g", width=140)
    label = f"Within ({unit or 'distance'})"
    limit = inputs.kept(workspace, field, label, f"within_{workspace.loaded.version}", usual)
    return [
        text.stat("Demand within that", wording.share(analysis.share_within(plan, limit))),
        text.stat("Mean distance", rounded(mean), unit),
        text.stat("Longest", rounded(longest), unit),
    ]
