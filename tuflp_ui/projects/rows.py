"""The parts of a row in a list of projects or versions."""

from datetime import UTC, datetime, tzinfo
from zoneinfo import ZoneInfo

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from tuflp_ui.safe_text import tag


def row(key: str) -> DeltaGenerator:
    return st.container(
        horizontal=True, vertical_alignment="center", wrap=False, border=True, key=key
    )


def describe(title: str, *details: str, badge: str = "") -> None:
    """A title over a line of details. Blank details are left out."""
    heading = [tag("strong", title, title=title)]
    if badge:
        heading.append(tag("small", badge))
    line = " · ".join(detail for detail in details if detail)
    st.html(tag("div", tag("div", *heading), tag("span", line, title=line), css="tuflp-project"))


def moment(seconds: float, with_seconds: bool = False) -> str:
    """Such as "on 3 Mar 2026 at 14:05", by the browser's clock."""
    then = datetime.fromtimestamp(seconds, _browser_zone())
    clock = f"{then:%H:%M:%S}" if with_seconds else f"{then:%H:%M}"
    return f"on {then.day} {then:%b %Y} at {clock}"


def _browser_zone() -> tzinfo:
    try:
        return ZoneInfo(st.context.timezone or "UTC")
    except (KeyError, ValueError, OSError):
        return UTC
