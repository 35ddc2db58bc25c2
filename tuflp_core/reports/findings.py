"""A project's findings, each with its title and its figures."""

import pandas as pd
from plotly.graph_objects import Figure

from tuflp_core import analysis, plots
from tuflp_core.analysis.sweeps import key_label
from tuflp_core.model import Solution

SWEEP = "sweep_"
TITLES = {
    "dc_values": "What closing or opening each DC would cost",
    "capacity_values": "What one more unit of capacity is worth",
    "losses": "The cost of losing a site",
    "tornado": "Which inputs matter most",
    "robustness": "If demand and rates turn out otherwise",
}


def finding_title(name: str, plan: Solution) -> str:
    if name.startswith(SWEEP):
        return f"Sweep: {key_label(name.removeprefix(SWEEP), plan.network.settings)}"
    return TITLES.get(name, name)


def finding_figures(
    name: str, table: pd.DataFrame, plan: Solution, dark: bool = False
) -> list[Figure]:
    """None for a table that says it best as a table."""
    settings = plan.network.settings
    if name == f"{SWEEP}co2_price":
        return [plots.co2_curve(table, settings, dark=dark)]
    if name.startswith(SWEEP):
        return [plots.sweep_curve(table, settings, dark=dark)]
    if name == "robustness":
        shares = analysis.dc_frequency(table, plan)
        return [plots.dc_frequency(shares, dark=dark), plots.regret(table, dark=dark)]
    bars = {"dc_values": plots.dc_values, "losses": plots.losses, "tornado": plots.tornado}
    return [bars[name](table, dark=dark, currency=settings.currency)] if name in bars else []


def regret_sentence(samples: pd.DataFrame) -> str:
    counts = analysis.regret_summary(samples)
    said = [
        f"The plan's sites are still the best in {counts['still_best']:,} of the "
        f"{counts['solved']:,} samples that have a plan."
    ]
    if counts["worst_regret"] > 0:
        mean, worst = (analysis.gap_text(counts[f"{each}_regret"]) for each in ("mean", "worst"))
        said.append(f"Keeping them costs {mean} more on average, and {worst} at worst.")
    others = {
        "not_served": "They cannot serve {:,} of those.",
        "infeasible": "In {:,} more, no plan can meet the demand.",
        "unproven": "{:,} are not proven optimal, so the regret may be higher.",
    }
    return " ".join(
        said + [text.format(counts[key]) for key, text in others.items() if counts[key]]
    )
