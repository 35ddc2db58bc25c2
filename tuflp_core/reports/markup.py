"""HTML in which everything is escaped, unless it is already `Html`."""

import html


class Html(str):
    """Markup that is safe to show as it is."""

    __slots__ = ()


def tag(name: str, *children: str, css: str = "", **attributes: str) -> Html:
    """An element whose plain-string children and attribute values are escaped."""
    named = {"class": css, **attributes}
    opening = "".join(f' {key}="{_escape(value)}"' for key, value in named.items() if value)
    inner = "".join(child if isinstance(child, Html) else _escape(child) for child in children)
    return Html(f"<{name}{opening}>{inner}</{name}>")


def _escape(text: str) -> str:
    return html.escape(text).replace("\n", "&#10;")  # Streamlit re-indents real line breaks
