"""How the editor shows each column: its unit, its help, and what can be picked in it."""

from typing import Any

import pandas as pd
import streamlit as st

from tuflp_core.model import TABLES, Kind, Spec
from tuflp_ui.safe_text import verbatim
from tuflp_ui.state.work.draft import ROW, Draft

# Their DCs and products are picked from a list. A table of lanes is long, and is pasted into.
WITH_LISTS = ("rates", "sizes", "dc_products")


def config(draft: Draft, name: str, rows: pd.DataFrame) -> dict[str, Any]:
    """A heading keeps the name that files and messages have for its column."""
    kinds = st.column_config
    columns = {column: kinds.NumberColumn(format="%.15g") for column in rows.select_dtypes(float)}
    columns[ROW] = kinds.NumberColumn("row", disabled=True, width=50, pinned=True)
    for heading, spec in TABLES[name].columns.items():
        if heading in rows:
            columns[heading] = _declared(spec, rows[heading], draft.settings)
    if name in WITH_LISTS:
        if "dc" in rows:
            columns["dc"] = _one_of(draft.dc_titles(), rows["dc"], "One of those under DCs.")
        if "product" in rows:
            blank = "" if TABLES[name].needs_product else " Blank: every product."
            products = {product: product for product in draft.products()}
            hint = f"One of those under Demand.{blank}"
            columns["product"] = _one_of(products, rows["product"], hint)
    return columns


def units(draft: Draft) -> str:
    """Such as "Costs in EUR, distances in km.". What the network does not name is left out."""
    measures = {"costs": "currency", "quantities": "unit", "distances": "distance_unit"}
    named = {what: draft.settings[key] for what, key in measures.items() if draft.settings[key]}
    listed = ", ".join(f"{what} in {unit}" for what, unit in named.items())
    return f"{listed[0].upper()}{listed[1:]}."


def unit_of(spec: Spec, settings: dict[str, Any]) -> str:
    """Such as "$/t/km". Blank unless the network has a name for each part of it."""
    dimension = spec.dimension
    powers = [
        (settings["currency"], dimension.currency),
        (settings["unit"], dimension.quantity),
        (settings["distance_unit"], dimension.distance),
        ("period", dimension.period),
    ]
    above = [word for word, power in powers if power > 0]
    below = [word for word, power in powers if power < 0]
    return "/".join(above + below) if above and all(above + below) else ""


def _declared(spec: Spec, cells: pd.Series, settings: dict[str, Any]) -> Any:
    kinds = st.column_config
    hint = _help(spec, settings)
    if spec.kind is Kind.CHOICE:
        return kinds.SelectboxColumn(options=spec.choices, help=hint)
    if pd.api.types.is_bool_dtype(cells):
        return kinds.CheckboxColumn(help=hint, default=False)
    if pd.api.types.is_float_dtype(cells):
        return kinds.NumberColumn(format="%.15g", help=hint)
    return kinds.TextColumn(help=hint)


def _help(spec: Spec, settings: dict[str, Any]) -> str:
    """It is read as Markdown, and the units are the user's words."""
    sentences = [f"**{spec.label.format(distance=settings['distance_unit'])}.**", spec.help]
    if spec.is_number:
        unit = unit_of(spec, settings)
        in_unit = f", in {verbatim(unit)}" if unit else ""
        sentences.append(f"Enter {spec.dimension.words}{in_unit}.")
    if spec.kind is not Kind.SWITCH and spec.blank != "none":
        sentences.append(f"Blank: {spec.blank}.")
    return " ".join(sentences)


def _one_of(titles: dict[str, str], cells: pd.Series, hint: str) -> Any:
    """A cell whose DC or product has been deleted is still shown, since a message will name it."""
    options = titles | {cell: cell for cell in cells.dropna() if cell and cell not in titles}
    return st.column_config.SelectboxColumn(
        options=list(options), format_func=options.__getitem__, help=hint
    )
