"""Users' text as text.

Streamlit reads Markdown in nearly every label, and no escaping stops it from linking a bare URL.
So names, ids, units and messages that quote them never go into a label: they go into HTML that is
built by `tag`, which escapes it. The one exception is a
button that has to quote the user, whose label is made by `verbatim`.
"""

import re
import unicodedata

from tuflp_core.reports import Html, tag

__all__ = ["Html", "file_name", "tag", "verbatim"]


def verbatim(text: str) -> str:
    """A label that shows `text` as it is: a code span, which the style sheet sets as prose."""
    fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    return f"{fence} {' '.join(text.split())} {fence}"


def file_name(name: str, ending: str) -> str:
    """A download's name that is harmless on every system, such as "my-network-plan.zip"."""
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    stem = "-".join(re.findall("[a-z0-9]+", letters.lower()))[:60].rstrip("-")
    return f"{stem}-{ending}" if stem else ending
