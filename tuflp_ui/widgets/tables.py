"""Tables on screen, and as downloads. A download is built only when it is asked for."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from tuflp_core.io import SHARE_HEADINGS, csv_bytes, decimals_for, workbook_bytes, zip_bytes
from tuflp_core.text import number
from tuflp_ui.safe_text import file_name
from tuflp_ui.state.visitors.workspace import Workspace
from tuflp_ui.widgets import inputs

Tables = Mapping[str, pd.DataFrame]

SENT_AT_ONCE = 5_000  # the rows of a longer table are fetched as the user scrolls
ROW_HEIGHT = 35  # pixels
BORDERS = 3  # pixels that a table takes besides its rows
COORDINATE_DECIMALS = 4  # about ten metres
ICON = ":material/download:"
DECIMAL_COMMA = "decimal_comma"


def show(table: pd.DataFrame, height: int) -> None:
    """A read-only table of any length."""
    # A column is sent with one type, so one that may mix numbers and words becomes text.
    mixed = {name: cells.map(_cell) for name, cells in table.items() if cells.dtype == object}
    numeric = table.select_dtypes("number")
    full_height = ROW_HEIGHT * (len(table) + 1) + BORDERS  # with the heading
    st.dataframe(
        table.assign(**mixed),
        height=min(height, full_height) if len(table) else "auto",
        row_height=ROW_HEIGHT,
        hide_index=True,
        placeholder="",
        lazy=len(table) > SENT_AT_ONCE,
        column_config={
            str(name): st.column_config.NumberColumn(format=_format(str(name), cells))
            for name, cells in numeric.items()
        },
    )


def search_box(key: str) -> str:
    typed = st.text_input(
        "Find",
        key=key,
        placeholder="Find an id or a name",
        icon=":material/search:",
        label_visibility="collapsed",
    )
    return typed.strip()


def download_menu(workspace: Workspace, label: str, disabled: bool = False) -> DeltaGenerator:
    """Returns the room for its buttons. Its choice of number style holds for every CSV file."""
    hint = "For an Excel that writes 1.234,5. It applies to every CSV file that you download."
    with st.popover(label, icon=ICON, disabled=disabled):
        inputs.kept(
            workspace, st.toggle, "Semicolons and decimal commas", DECIMAL_COMMA, False, help=hint
        )
        return st.container(gap=None)


def download(label: str, name: str, build: Callable[[], bytes], **more: Any) -> None:
    """Every download goes through here, so that the page can say why one has failed."""
    watched = partial(st.session_state.workspace.build_download, name, build)
    st.download_button(label, watched, name, on_click="ignore", icon=ICON, **more)


def download_csv(label: str, name: str, table: Callable[[], pd.DataFrame], **more: Any) -> None:
    comma = _has_decimal_comma()  # read now: the file is built outside this tab's session
    download(label, f"{name}.csv", lambda: csv_bytes(table(), comma), mime="text/csv", **more)


def download_all(tables: Callable[[], Tables], name: str, kind: str) -> None:
    """Buttons for a workbook and a zip, which are called after the network's `name`."""
    workbook = file_name(name, f"{kind}.xlsx")
    archive = file_name(name, f"{kind}.zip")
    comma = _has_decimal_comma()
    download("Workbook (.xlsx)", workbook, lambda: workbook_bytes(tables()), type="tertiary")
    download("All CSV files (.zip)", archive, lambda: zip_bytes(tables(), comma), type="tertiary")


def _has_decimal_comma() -> bool:
    return bool(st.session_state.workspace.choices.get(DECIMAL_COMMA))


def _format(heading: str, cells: pd.Series) -> str:
    if heading.endswith(SHARE_HEADINGS):
        return "percent"
    places = COORDINATE_DECIMALS if heading in ("lat", "lon") else decimals_for(cells)
    return "%.4g" if places is None else f"%,.{places}f"


def _cell(value: object) -> str:
    if value is None:
        return ""
    return number(value) if isinstance(value, float) else str(value)
