"""What a plan changes, saves and reaches, in words for the terminal and the report."""

import math

from tuflp_core.analysis.results.changes import CLOSES, OPENS, RESIZES, site_changes
from tuflp_core.analysis.results.service import further_kpis
from tuflp_core.analysis.results.today import Today
from tuflp_core.model import Solution
from tuflp_core.model.rules.base import TOLERANCE
from tuflp_core.text import number, plural


def sized(name: str, size: str) -> str:
    """Such as "Reno (large)"."""
    return f"{name} ({size})" if size else name


def change_lists(plan: Solution, quote: str = "") -> dict[str, list[str]]:
    """By "opens", "closes" and "resizes", if any site does: their names, each with any size."""
    lists: dict[str, list[str]] = {OPENS: [], CLOSES: [], RESIZES: []}
    for kind, _, name, change, size, _ in site_changes(plan).itertuples(index=False):
        noun = "plant " if kind == "plant" else ""
        if change in lists:
            lists[change].append(sized(f"{noun}{quote}{name}{quote}", size))
    return {change: sites for change, sites in lists.items() if sites}


def write_off_text(plan: Solution) -> str:
    """How the one-off cost counts, to follow its amount."""
    periods = plan.network.settings.write_off_periods
    if periods is None:
        return "left out of the total and of the choice"
    return f"written off over {number(periods)} {plural('period', periods)}"


def payback_text(today: Today, plan: Solution) -> str:
    """Such as "pays back in 1.64 periods", to follow the one-off cost."""
    periods = today.payback(plan)
    if periods is None:
        return "is never paid back"
    figure = f"{periods:,.0f}" if periods >= 100 else f"{periods:.3g}"
    return f"pays back in {figure} {'period' if figure == '1' else 'periods'}"


def service_text(plan: Solution) -> str:
    """Such as "96.2% of demand within 300 km, where 95% is asked". Blank if not known."""
    share = further_kpis(plan).get("share_within", math.nan)
    if math.isnan(share):
        return ""
    settings = plan.network.settings
    unit = settings.distance_unit if plan.network.geographic else ""
    within = f"{number(settings.service_distance or 0)} {unit}".rstrip()
    said = f"{share_text(share, settings.service_share or 0)} of demand within {within}"
    if settings.service_share:
        said += f", where {100 * settings.service_share:.6g}% is asked"
    return said


def share_text(share: float, asked: float = 0.0) -> str:
    """Rounded down, so that a near miss never reads as met, but not to below what it meets."""
    shown = math.floor((share + TOLERANCE) * 1000) / 1000
    if shown < asked <= share + TOLERANCE:
        shown = asked
    return f"{100 * shown:.6g}%"
