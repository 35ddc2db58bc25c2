"""What the name of a file or sheet says about its table."""

from tuflp_core.io.language.kinds import LEGS, TABLES, TIERS
from tuflp_core.io.language.vocabulary import MONEY, Concepts, full_meaning, is_spelt_out, meaning

MEASURES = MONEY | {"distance", "transport", "lane"}
SITE_COSTS = {"fixed", "production", "handling"}  # beside these, a cost is not that of a lane


def named_kind(name: str) -> str | None:
    """The one of `KINDS` that a file or sheet is named for, if any."""
    return None if is_aside(name) else kind_of(meaning(name).concepts)


def is_table_name(name: str) -> bool:
    """Whether a file or sheet is named for a table. An added one is sure only of its own name."""
    return bool(named_kind(name)) or any(is_spelt_out(name, table) for table in TABLES)


def leg_named(text: str) -> str:
    """The leg that a cell such as "Primary" or "Plant to DC" names, or blank."""
    order = full_meaning(text).order
    tiers = tuple(dict.fromkeys(concept for concept in order if concept in TIERS))
    named = [leg for leg, ends in LEGS.items() if leg in order or tiers == ends]
    if "direct" in named and not tiers:  # "Direct outbound" passes no DC
        return "direct"
    return named[0] if len(named) == 1 else ""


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
