"""The fields of Explore's two curves, and their tables under a planner's headings."""

import math
from collections.abc import Callable
from functools import partial

import pandas as pd
import streamlit as st

from tuflp_core import analysis
from tuflp_core.analysis import has_unmet, parse_shares, plan_of, spend_gap_text, usual_distance
from tuflp_core.model import Network, Result, Settings
from tuflp_core.text import counted, listing, number
from tuflp_ui import site_names
from tuflp_ui.message_wording import for_planners
from tuflp_ui.state.visitors.workspace import Workspace
from tuflp_ui.widgets import inputs, text

Work = Callable[..., pd.DataFrame]
"""Takes `batch=`, and returns a finding's table. It runs on a job's thread."""

MOST_DCS_NAMED = 6
NO_DISTANCES = "This needs distances. Give the sites coordinates, or the lanes their lengths."
NO_TODAY = "Choose the DCs that run today, to see what changing them would save."
STATUSES = {
    "optimal": "Proven",
    "infeasible": "No plan exists",
    "unknown": "No plan found",
    "failed": "Failed",
    "stopped": "Not run",
}
SENTENCES = {"service_curve": analysis.service_sentence, "change_curve": analysis.change_sentence}
HEADINGS = {
    "service_curve": {
        "service_share": "Required share",
        "reached_share": "Reached share",
        "spend": "Spend",
        "extra_spend": "Over no rule",
        "unmet": "Unmet",
        "open_dc_count": "DCs",
        "status": "Quality",
        "step": "Differs from the row above",
        "message": "Note",
    },
    "change_curve": {
        "max_changes": "Changes",
        "saving": "Saving",
        "one_off_cost": "One-off cost",
        "payback_periods": "Payback",
        "running_cost": "Running cost",
        "unmet": "Unmet",
        "status": "Quality",
        "moves": "Moves",
        "message": "Note",
    },
}


def service_fields(workspace: Workspace, result: Result) -> tuple[Work | None, str]:
    """With no work, the words say what is lacking."""
    plan = plan_of(result)
    network, version = plan.network, workspace.loaded.version
    if math.isnan(usual := usual_distance(plan)):
        return None, NO_DISTANCES
    unit = network.settings.distance_unit if network.geographic else ""
    field = partial(st.number_input, min_value=0.0, step=50.0, format="%g")
    label = f"Near is within ({unit or 'distance'})"
    distance = inputs.kept(workspace, field, label, f"curve_distance_{version}", usual)
    look = {
        "placeholder": "Up to the most possible",
        "help": "Percentages, such as 90, 95, 98 or 90..98:2.",
    }
    given = inputs.kept(workspace, st.text_input, "Shares (%)", "curve_shares", "", **look).strip()

    def work(batch: analysis.Batch) -> pd.DataFrame:
        # Parsed in the job, so that a slip in the values is shown as the job's error.
        shares = parse_shares(given) if given else None
        return analysis.service_curve(network, shares, distance=distance, batch=batch)

    about = f"Within {number(distance)} {unit}".rstrip()
    return work, f"{about}. Shares (%): {given}." if given else f"{about}."


def change_fields(workspace: Workspace, result: Result) -> tuple[Work | None, str]:
    """As `service_fields`. Where the network names no DCs as today's, the user marks them here."""
    loaded, network = workspace.loaded, plan_of(result).network
    dcs = network.dcs
    if not network.existing_dcs.any():
        named = partial(site_names.label, dcs)
        widget = partial(st.multiselect, options=dcs.ids, format_func=named, placeholder="Choose")
        marked = list(loaded.today_dcs)
        inputs.showing(widget, "DCs that run today", "curve_today", marked, loaded.mark_today)
        if not marked:
            return None, NO_TODAY
    if limits := _limits(network.settings):
        text.note(f"At every point: at most {limits}, as under Rules.")
    added = site_names.labels(dcs, loaded.today_dcs)
    about = f"Marked as today's: {listing(added, MOST_DCS_NAMED)}." if added else ""
    return partial(analysis.change_curve, network, dcs=loaded.today_dcs), about


def sentence(name: str, table: pd.DataFrame, network: Network) -> None:
    """What the curve comes to. If it has no plan at all, why not."""
    if said := SENTENCES[name](table, network.settings):
        text.notice("info", said)
    elif why := table["message"].iloc[-1]:
        text.notice("warning", for_planners(why, network))


def readable(name: str, table: pd.DataFrame, network: Network) -> pd.DataFrame:
    """The columns to read, of those that have anything to say. The download has them all."""
    headings = HEADINGS[name]
    shown = table.assign(
        status=list(map(_quality, table["status"], table["spend_gap"])),
        message=[for_planners(message, network) for message in table["message"]],
    )
    if not has_unmet(table):
        shown["unmet"] = math.nan
        headings = {key: "Total cost" if key == "spend" else to for key, to in headings.items()}
    is_filled = (shown.notna() & (shown != "")).any()
    return shown[[key for key in headings if is_filled[key]]].rename(columns=headings)


def _limits(settings: Settings) -> str:
    limits = {"opening": settings.max_openings, "closure": settings.max_closures}
    return listing([counted(most, noun) for noun, most in limits.items() if most is not None])


def _quality(status: str, gap: float) -> str:
    if status != "feasible":
        return STATUSES[status]
    return "Not proven" if math.isnan(gap) else f"Gap {spend_gap_text(gap)}"
