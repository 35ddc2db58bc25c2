"""Users' text as text.

Streamlit reads Markdown in nearly every label, and no escaping stops it from linking a bare URL.
So names, ids, units and messages that quote them never go into a label: they go into HTML that is
built by `tag`, which escapes it. The one exception is a button that has to quote the user, whose
label is made by `verbatim`.
"""

import re
import unicodedata

from tuflp_core.reports import Html, tag

__all__ = ["Html", "file_name", "tag", "verbatim"]

LONGEST_STEM = 60  # letters of a file's name that come from the user


def verbatim(text: str) -> str:
    """A label that shows `text` as it is: a code span, which the style sheet sets as prose."""
    # Only a run of as many backticks ends the span, so the fence is longer than any in the text.
    longest_run = max((len(run) for run in re.findall("`+", text)), default=0)
    fence = "`" * (longest_run + 1)
    one_line = " ".join(text.split())
    return f"{fence} {one_line} {fence}"


def file_name(name: str, ending: str) -> str:
    """A download's name that is harmless on every system, such as "my-network-plan.zip"."""
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    words = re.findall("[a-z0-9]+", letters.lower())
    stem = "-".join(words)[:LONGEST_STEM].rstrip("-")
    return f"{stem}-{ending}" if stem else ending
