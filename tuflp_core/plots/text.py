"""Text in figures. Whatever a user wrote passes through `safe`."""

import math

from tuflp_core.model.sites import Sites
from tuflp_core.text import number

# Plotly reads tags, entities, $TeX$ and %{fields}.
ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "$": "&#36;", "{": "&#123;"})
LABEL_LENGTH = 24
LEG_LABELS = {"inbound": "Plant → DC", "outbound": "DC → client", "direct": "Direct"}


def shortened(text: str, most: int) -> str:
    text = " ".join(text.split())
    return text if len(text) <= most else f"{text[: most - 1]}…"


def safe(text: str, most: int = 60) -> str:
    """`text` on one line of at most `most` characters, which Plotly shows as it is."""
    return shortened(text, most).translate(ESCAPES)


def site_name(sites: Sites, position: int) -> str:
    """The site's entry in a "name" column, else its id. Not yet `safe`."""
    for column, cells in sites.extra.items():
        if column.casefold() == "name" and cells[position].strip():
            return cells[position]
    return sites.ids[position]


def label(sites: Sites, position: int) -> str:
    return safe(site_name(sites, position), LABEL_LENGTH)


def amount(value: float, unit: str = "") -> str:
    """1,234,568 USD, or 12.35 t."""
    figure = f"{value:,.0f}" if 1e3 <= abs(value) < 1e18 else number(value, 4)
    return f"{figure} {safe(unit, LABEL_LENGTH)}".rstrip()


def percent(share: float) -> str:
    """A share that is rounded to neither 0% nor 100% unless it is that."""
    if math.isclose(share, 1, rel_tol=1e-9) or share == 0 or 0.005 < share < 0.995:
        return f"{share:.0%}"
    return "&lt;1%" if share < 0.5 else "&gt;99%"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def titled(title: str, unit: str) -> str:
    """An axis title: Cost (USD)."""
    return f"{title} ({safe(unit, LABEL_LENGTH)})" if unit else title


def signed(value: float, unit: str = "") -> str:
    return f"{'+' if value > 0 else '−' if value else ''}{amount(abs(value), unit)}"
