"""Text in figures. Whatever a user wrote passes through `safe`."""

import math

from tuflp_core.model import Network
from tuflp_core.model.schema import Sites
from tuflp_core.text import number

# Plotly reads tags, entities, $TeX$ and %{fields}.
ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "$": "&#36;", "{": "&#123;"})
LABEL_LENGTH = 24  # characters
INDENT = "&nbsp;" * 3
LEG_LABELS = {"inbound": "Plant → DC", "outbound": "DC → client", "direct": "Direct"}


def shortened(text: str, most: int) -> str:
    text = " ".join(text.split())
    return text if len(text) <= most else f"{text[: most - 1]}…"


def safe(text: str, most: int = 60) -> str:
    """`text` on one line of at most `most` characters, which Plotly shows as it is."""
    return shortened(text, most).translate(ESCAPES)


def site_name(sites: Sites, position: int) -> str:
    """The site's name, else its id. Not yet `safe`."""
    if sites.name[position].strip():
        return sites.labels[position]
    # A network from before sites had names may hold them as a note.
    for column, cells in sites.extra.items():
        if column.casefold() == "name" and cells[position].strip():
            return cells[position]
    return sites.ids[position]


def label(sites: Sites, position: int) -> str:
    return safe(site_name(sites, position), LABEL_LENGTH)


def amount(value: float, unit: str = "") -> str:
    """1,234,568 USD, or 12.35 t."""
    return f"{figure_text(value, digits=4)} {safe(unit, LABEL_LENGTH)}".rstrip()


def figure_text(value: float, digits: int) -> str:
    """Whole from a thousand up, until it needs a power of ten. Else to about `digits` digits."""
    if 1e3 <= abs(value) < 1e18:
        return f"{value:,.0f}"
    return number(value, digits)


def percent(share: float) -> str:
    """A share that is rounded to neither 0% nor 100% unless it is that."""
    is_all_or_none = share == 0 or math.isclose(share, 1, rel_tol=1e-9)
    if is_all_or_none or 0.005 < share < 0.995:
        return f"{share:.0%}"
    return "&lt;1%" if share < 0.5 else "&gt;99%"


def titled(title: str, unit: str) -> str:
    """An axis title: Cost (USD)."""
    return f"{title} ({safe(unit, LABEL_LENGTH)})" if unit else title


def signed(value: float, unit: str = "") -> str:
    """+1,200 USD, −3.5 t, or 0."""
    size = amount(abs(value), unit)
    if value == 0:
        return size
    return f"+{size}" if value > 0 else f"−{size}"


def distance_unit(network: Network) -> str:
    """Distances on a plane are in the user's own unit, which has no name."""
    return network.settings.distance_unit if network.geographic else ""
