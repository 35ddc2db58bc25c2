"""Spend and unmet demand in words, the same on every page. All of it is plain text."""

from tuflp_core.analysis.results.overview import gap_text
from tuflp_core.model import Solution
from tuflp_core.text import number


def spend_label(*plans: Solution) -> str:
    """Where all demand is met, spend is the whole cost, and goes by that name."""
    return "Spend" if any(plan.unmet.any() for plan in plans) else "Total cost"


def quantity_text(quantity: float, unit: str) -> str:
    """Such as "20 t", or "20 units" where demand has no unit."""
    # From a thousand on, decimals are noise. From 1e18 on, `number` gives an exponent.
    figure = f"{quantity:,.0f}" if 1e3 <= quantity < 1e18 else number(quantity, 3)
    if not unit:
        unit = "unit" if figure == "1" else "units"
    return f"{figure} {unit}"


def unmet_in(plan: Solution) -> str:
    """Such as "20 t unmet". Blank if all demand is met."""
    if not plan.unmet.any():
        return ""
    return f"{quantity_text(plan.unmet.sum(), plan.network.settings.unit)} unmet"


def unmet_change(extra_unmet: float, unit: str) -> str:
    """Such as "20 t more unmet". Blank if there is no change, or it is not known."""
    if extra_unmet > 0:
        return f"{quantity_text(extra_unmet, unit)} more unmet"
    if extra_unmet < 0:
        return f"{quantity_text(-extra_unmet, unit)} less unmet"
    return ""


def spend_gap_text(share: float) -> str:
    """A gap can be any multiple of spend, if a better plan might deliver more."""
    return "over 100%" if share > 1 else gap_text(share)
