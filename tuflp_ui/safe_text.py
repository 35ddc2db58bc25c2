"""Users' text as text.

Streamlit reads Markdown in nearly every label, and no escaping stops it from linking a bare URL.
So names, ids, units and messages that quote them never go into a label: they go into HTML that is
built here, where everything is escaped unless it is already `Html`. The one
exception is a button that has to quote the user, whose label is made by `verbatim`.
"""

import html
import re
import unicodedata


class Html(str):
    """Markup that is safe to show as it is."""

    __slots__ = ()


def tag(name: str, *children: str, css: str = "", **attributes: str) -> Html:
    """An element whose plain-string children and attribute values are escaped."""
    named = {"class": css, **attributes}
    opening = "".join(f' {key}="{_escape(value)}"' for key, value in named.items() if value)
    inner = "".join(child if isinstance(child, Html) else _escape(child) for child in children)
    return Html(f"<{name}{opening}>{inner}</{name}>")


def verbatim(text: str) -> str:
    """A label that shows `text` as it is: a code span, which the style sheet sets as prose."""
    fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    return f"{fence} {' '.join(text.split())} {fence}"


def file_name(name: str, ending: str) -> str:
    """A download's name that is harmless on every system, such as "my-network-plan.zip"."""
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    stem = "-".join(re.findall("[a-z0-9]+", letters.lower()))[:60].rstrip("-")
    return f"{stem}-{ending}" if stem else ending


def _escape(text: str) -> str:
    return html.escape(text).replace("\n", "&#10;")  # Streamlit re-indents real line breaks
