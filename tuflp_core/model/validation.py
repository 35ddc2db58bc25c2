"""What makes a network's values valid, whatever built it. Ranges come from the schema."""

from collections.abc import Iterator, Sequence

import numpy as np

from tuflp_core.model.arrays import Floats, where
from tuflp_core.model.errors import Problem
from tuflp_core.model.network_data import NetworkData
from tuflp_core.model.schema import (
    KEYED_TABLES,
    SITE_TABLES,
    TABLE_OF_END,
    TABLES,
    KeyedTable,
    Kind,
    Sites,
    Spec,
    TableSpec,
)
from tuflp_core.model.schema.lanes import ANY_PRODUCT
from tuflp_core.model.schema.spec import LARGEST_NUMBER
from tuflp_core.text import number, suggestion

Problems = Iterator[Problem]
Faults = Iterator[tuple[int, str]]
"""The position of each wrong cell, with what is wrong and what to do."""
MOST_SITES = 2_000_000


def value_problems(network: NetworkData) -> Problems:
    for name in SITE_TABLES:
        yield from _ids(name, getattr(network, name))
        yield from _locations(name, getattr(network, name), network.geographic)
    for name in SITE_TABLES:
        yield from _columns(network, TABLES[name])
    yield from _current_dcs(network)
    for name in KEYED_TABLES:
        if getattr(network, name) is not None:
            yield from _keyed_table(network, TABLES[name])
    yield from _products(network)


def _current_dcs(network: NetworkData) -> Problems:
    for position, dc in enumerate(network.clients.current_dc):
        if dc and dc not in network.dcs.positions:
            hint = suggestion(dc, network.dcs.ids) or " Use an id from dcs, or leave it blank."
            yield Problem(f'there is no DC "{dc}".{hint}', "clients", position, "current_dc")


def _keyed_table(network: NetworkData, table: TableSpec) -> Problems:
    if table.needs_product and network.demand is None:
        return  # `_products` says so, once
    if table.name == "supply" and not network.plants:
        yield Problem("the network has no plants. Add some, or remove this table.", "supply")
        return
    if not table.takes_product and getattr(network, table.name).names_products:
        yield Problem("its rows hold for all products. Leave the product out.", table.name)
        return
    yield from _rows(network, table)
    yield from _columns(network, table)


def _products(network: NetworkData) -> Problems:
    """Products come from the demand table. Without it, no table may speak of them."""
    has_products = network.demand is not None
    ids = network.products
    if has_products and (len(set(ids)) < len(ids) or not all(ids)):
        yield Problem("each product needs an id of its own.", "demand")
    for name in KEYED_TABLES:
        rows: KeyedTable | None = getattr(network, name)
        if rows is None:
            continue
        needs_product = TABLES[name].needs_product
        if not has_products and (needs_product or rows.names_products):
            text = "it is by product, but demand is not. Add a demand table by product."
            yield Problem(text, name)
        elif needs_product:
            for position in where(rows.product == ANY_PRODUCT):
                yield Problem("the product is blank. Enter one.", name, position, "product")


def _ids(table: str, sites: Sites) -> Problems:
    if not sites and table != "plants":
        yield Problem("the table has no rows. Add at least one.", table)
    if len(sites) > MOST_SITES:
        yield Problem(f"{len(sites):,} rows are too many: the limit is {MOST_SITES:,}.", table)
    seen = set()
    for position, site in enumerate(sites.ids):
        if not site.strip():
            yield Problem("the id is blank. Enter an id, or delete the row.", table, position, "id")
        elif site in seen:
            text = f'the id "{site}" appears twice. Give each row its own id, or merge them.'
            yield Problem(text, table, position, "id")
        seen.add(site)


def _locations(table: str, sites: Sites, geographic: bool) -> Problems:
    limits = {"lon": 180, "lat": 90} if geographic else {"x": LARGEST_NUMBER, "y": LARGEST_NUMBER}
    for axis, (column, limit) in enumerate(limits.items()):
        values, other = sites.location[:, axis], sites.location[:, 1 - axis]
        for position in where(np.abs(values) > limit):
            hint = " Are lat and lon swapped?" if column == "lat" else ""
            text = (
                f'"{sites.ids[position]}" has {column} {number(values[position])}. '
                f"Enter a value from -{limit:g} to {limit:g}.{hint}"
            )
            yield Problem(text, table, position, column)
        for position in where(np.isnan(values) & ~np.isnan(other)):
            text = f'"{sites.ids[position]}" has only one coordinate. Enter both, or neither.'
            yield Problem(text, table, position, column)


def _columns(network: NetworkData, table: TableSpec) -> Problems:
    rows = getattr(network, table.name)
    for name, spec in table.columns.items():
        if table.name == "clients" and name == "demand" and network.demand is not None:
            continue  # it is about to be replaced by the sum of the demand table
        if spec.kind is Kind.NUMBER:
            faults = _number_faults(spec, getattr(rows, spec.field))
        elif spec.kind is Kind.CHOICE:
            faults = _choice_faults(spec, getattr(rows, spec.field))
        elif spec.is_required:
            faults = _blank_faults(spec, getattr(rows, spec.field))
        else:
            continue
        for position, text in faults:
            yield Problem(text, table.name, position, name)


def _blank_faults(spec: Spec, words: Sequence[str]) -> Faults:
    for position, word in enumerate(words):
        if not word.strip():
            yield position, f"the {spec.noun} is blank. Enter one, or delete the row."


def _choice_faults(spec: Spec, words: Sequence[str]) -> Faults:
    for position, word in enumerate(words):
        if not word and spec.is_required:
            yield position, f"the {spec.noun} is blank. {spec.fault(word)}"
        elif word not in spec.choices:
            hint = suggestion(word, spec.choices)
            yield position, f'"{word}" is not a {spec.noun}. {spec.fault(word)}{hint}'


def _number_faults(spec: Spec, values: Floats) -> Faults:
    """The whole column is screened at once, as it may have millions of cells."""
    is_wrong = values <= 0 if spec.is_positive else values < 0
    if not (spec.is_limit or spec.may_be_unlimited):
        is_wrong |= values >= spec.below
    if spec.is_whole:
        is_wrong |= values > np.floor(values)
    if spec.is_required or not np.isnan(spec.default):
        is_wrong |= np.isnan(values)
    for position in where(is_wrong):
        yield position, _number_fault(spec, values[position])


def _number_fault(spec: Spec, value: float) -> str:
    if np.isnan(value):
        or_zero = "" if spec.is_positive else ", or 0"
        return f"the {spec.noun} is blank. Enter a {spec.noun}{or_zero}."
    if value < 0:
        return f"{number(value)} is negative. Enter a {spec.noun} of {spec.range_in_words}."
    if value >= spec.below:
        return f"{number(value)} is too large. Enter a {spec.noun} below {spec.below:g}."
    return f"{number(value)} cannot be the {spec.noun}. {spec.fault(value)}"


def _rows(network: NetworkData, table: TableSpec) -> Problems:
    """Each row names sites and a product that exist, and no two rows name the same."""
    rows: KeyedTable = getattr(network, table.name)
    echelons: list[Sites] = [getattr(network, TABLE_OF_END[end]) for end in table.ends]
    ends = list(zip(echelons, rows.sites, strict=True))
    is_stray = np.zeros(len(rows), bool)
    for sites, column in ends:
        is_stray |= (column < 0) | (column >= len(sites))
    if network.demand is not None:
        is_stray |= (rows.product < ANY_PRODUCT) | (rows.product >= len(network.products))
    for position in where(is_stray):
        text = "the row refers to a site or product that does not exist."
        yield Problem(text, table.name, position)
    if is_stray.any() or not ends:  # a repeated row could not be named, and rates may overlap
        return
    for position in rows.repeated_rows().tolist():
        path = " → ".join(f'"{sites.ids[column[position]]}"' for sites, column in ends)
        if 0 <= (product := rows.product[position]) < len(network.products):
            path += f' for "{network.products[product]}"'
        if rows.variant and (word := getattr(rows, rows.variant)[position]):
            path += f' with the {rows.variant} "{word}"'
        yield Problem(f"{path} appears twice. Keep one of the rows.", table.name, position)
