"""A project's findings, each with its title and its figures."""

import pandas as pd
from plotly.graph_objects import Figure

from tuflp_core import analysis, plots
from tuflp_core.analysis.comparisons.spend_wording import quantity_text
from tuflp_core.analysis.results.naming import named_table
from tuflp_core.analysis.results.spend import has_unmet
from tuflp_core.analysis.results.tables import flat_table
from tuflp_core.analysis.sensitivity.sweeps import sweep_label
from tuflp_core.model import Solution

SWEEP_PREFIX = "sweep_"
TITLES = {
    "dc_values": "What closing or opening each DC would cost",
    "capacity_values": "What one more unit of capacity is worth",
    "losses": "The cost of losing a site",
    "tornado": "Which inputs matter most",
    "robustness": "If demand and rates turn out otherwise",
    "service_curve": "What better service costs",
    "change_curve": "What each further change saves",
}
CURVES = {"service_curve": plots.service_curve, "change_curve": plots.change_curve}
IN_SPEND = {
    "cost": ("spend", "unmet"),
    "lower_bound": (),
    "cost_per_unit": ("spend_per_unit",),
    "saving": ("extra_spend", "extra_unmet"),
    "extra_cost": ("extra_spend", "extra_unmet"),
    "extra_cost_at_once": ("extra_spend_at_once", "extra_unmet_at_once"),
    "plan_cost": ("plan_spend", "plan_unmet"),
    "regret": ("extra_spend", "extra_unmet"),
}
"""The columns that include the penalty on unmet demand, each with those shown in its place."""


def finding_title(name: str, plan: Solution) -> str:
    if name.startswith(SWEEP_PREFIX):
        return f"Sweep: {sweep_label(name.removeprefix(SWEEP_PREFIX), plan.network.settings)}"
    return TITLES.get(name, name)


def finding_figures(
    name: str, table: pd.DataFrame, plan: Solution, dark: bool = False
) -> list[Figure]:
    """An empty list for a finding that says it best as a table."""
    settings = plan.network.settings
    if name in CURVES:
        return [CURVES[name](table, settings, dark=dark)]
    if name == f"{SWEEP_PREFIX}co2_price":
        return [plots.co2_curve(table, settings, dark=dark)]
    if name.startswith(SWEEP_PREFIX):
        return [plots.sweep_curve(table, settings, dark=dark)]
    if name == "robustness":
        shares = named_table(analysis.dc_frequency(table, plan), plan.network)
        return [plots.dc_frequency(shares, dark=dark), plots.regret(table, dark=dark)]
    table = named_table(table, plan.network)
    bars = {"dc_values": plots.dc_values, "losses": plots.losses, "tornado": plots.tornado}
    if name not in bars:
        return []
    return [bars[name](table, dark=dark, currency=settings.currency, unit=settings.unit)]


def finding_sentence(name: str, table: pd.DataFrame, plan: Solution) -> str:
    """What a finding comes to. Blank for one whose chart says it all."""
    settings = plan.network.settings
    if name == "robustness":
        return regret_sentence(table, settings.unit)
    sentences = {
        "service_curve": analysis.service_sentence,
        "change_curve": analysis.change_sentence,
    }
    return sentences[name](table, settings) if name in sentences else ""


def finding_table(table: pd.DataFrame) -> pd.DataFrame:
    """For reading: in spend and unmet demand if any plan goes short, and else in plain cost."""
    if _lacks_spend(table):
        return flat_table(table)
    columns = [name for name in table if name not in ("penalty", "plan_penalty")]
    if not has_unmet(table):
        spend_columns = set().union(*IN_SPEND.values())
        return flat_table(table[[name for name in columns if name not in spend_columns]])
    shown: list[str] = []
    for name in columns:
        in_spend = IN_SPEND.get(name, (name,))
        # A saving against today is in spend already, and so lacks the columns of a unit's saving.
        shown += in_spend if set(in_spend) <= set(table) else [name]
    first_of_each = list(dict.fromkeys(shown))
    return flat_table(table[first_of_each])


def finding_caveat(table: pd.DataFrame, plan: Solution) -> str:
    """A warning on a stored table that a new run would not give again. Blank if there is none."""
    said = [table.attrs["caveat"]] if "caveat" in table.attrs else []
    if _lacks_spend(table) and (plan.network.settings.unmet_cost or has_unmet(table)):
        said.append(
            "Costs here may include the penalty on unmet demand. "
            "Run it again to see spend and unmet demand apart."
        )
    return " ".join(said)


def _lacks_spend(table: pd.DataFrame) -> bool:
    """A table that the first release stored has only costs."""
    return "spend" not in table and "extra_spend" not in table


def regret_sentence(samples: pd.DataFrame, unit: str = "") -> str:
    """What a table of `analysis.robustness` comes to. `unit` is that of demand."""
    counts = analysis.regret_summary(samples)
    said = [
        f"The plan's sites are still the best in {counts['still_best']:,} of the "
        f"{counts['solved']:,} samples that have a plan."
    ]
    if counts["short"]:
        most = quantity_text(counts["worst_extra_unmet"], unit)
        said.append(f"In {counts['short']:,} they leave more demand unmet, by up to {most}.")
    if counts["worst_extra_spend"] > 0:
        mean = analysis.gap_text(counts["mean_extra_spend"])
        worst = analysis.gap_text(counts["worst_extra_spend"])
        keeping = "In the others, keeping" if counts["short"] else "Keeping"
        said.append(f"{keeping} them costs {mean} more on average, and {worst} at worst.")
    if counts["not_served"]:
        said.append(f"They cannot serve {counts['not_served']:,} of those.")
    if counts["infeasible"]:
        said.append(f"In {counts['infeasible']:,} more, no plan can meet the demand.")
    if counts["unproven"]:
        said.append(f"{counts['unproven']:,} are not proven optimal, so the regret may be higher.")
    return " ".join(said)
