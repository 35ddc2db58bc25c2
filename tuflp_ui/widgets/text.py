"""Messages and figures that may quote the user. None of them is read as Markdown."""

from collections.abc import Sequence
from typing import Literal

import streamlit as st

from tuflp_ui.safe_text import Html, tag

Tone = Literal["success", "info", "warning", "error"]


def notice(tone: Tone, title: str, lines: Sequence[str] = ()) -> None:
    """A coloured box. Each of `lines` is a paragraph."""
    paragraphs = [tag("p", part) for line in lines for part in line.splitlines()]
    body = tag("strong", title), tag("div", *paragraphs)
    role = "alert" if tone == "error" else "status"
    st.html(tag("div", *body, css=f"tuflp-notice tuflp-{tone}", role=role))


def note(text: str) -> None:
    st.html(tag("p", text, css="tuflp-note"))


def stat(label: str, value: str, unit: str = "") -> Html:
    figure = tag("dd", tag("span", value), " ", tag("small", unit))
    return tag("dl", tag("dt", label), figure, css="tuflp-stat", **{"data-stat": label})


def stats(*items: Html, css: str = "") -> None:
    """Figures made by `stat`, side by side."""
    st.html(tag("div", *items, css=f"tuflp-stats {css}"))
