"""What the name of a file or sheet says about its table."""

from tuflp_core.io.language.kinds import LEGS, TIERS
from tuflp_core.io.language.vocabulary import MONEY, Concepts, meaning

MEASURES = MONEY | {"distance", "transport", "lane"}
SITE_COSTS = {"fixed", "production", "handling"}  # beside these, a cost is not that of a lane


def named_kind(name: str) -> str | None:
    """The one of `KINDS` that a file or sheet is named for, if any."""
    return None if is_aside(name) else kind_of(meaning(name).concepts)


def is_aside(name: str) -> bool:
    """Whether it is named as notes, results or transit times are."""
    return "aside" in meaning(name).concepts


def kind_of(concepts: Concepts) -> str | None:
    """The more telling words come first: "client demand" is the demand, and not the clients."""
    tiers = tuple(tier for tier in TIERS if tier in concepts)
    if "setting" in concepts:
        return "settings"
    if "route" in concepts or len(tiers) == len(TIERS):
        return "routes"
    for leg in ("direct", "inbound", "outbound"):
        if leg in concepts or tiers == LEGS[leg]:
            return leg
    if "demand" in concepts:
        return "demand"
    if concepts & MEASURES and not concepts & SITE_COSTS:
        return "lanes"
    if tiers:
        return f"{tiers[0]}s"
    if "supply" in concepts:
        return "supply"
    return "sites" if "site" in concepts else None
