"""Which rows an edit is about: those with certain cells in one column."""

from collections.abc import Mapping, Sequence

import numpy as np

from tuflp_core.analysis.scenarios.targets import rows_of
from tuflp_core.model import InputError, Network
from tuflp_core.model.arrays import Bools
from tuflp_core.model.ids import id_hint, id_texts, matching_id
from tuflp_core.model.schema import NOUNS, TABLES, Kind, Table
from tuflp_core.model.schema.lanes import plain_word
from tuflp_core.text import names, suggestion

ROW_NOUNS = NOUNS | {"rates": "rate", "sizes": "size"}
ONE_SIZE = "dc and size"
ONE_RATE = "leg and mode"
CASELESS = ("leg", "mode", "size", "existing", ONE_RATE)
"""The columns whose words are the same in any letter case."""

Columns = dict[str, Sequence[str]]


def columns_to_pick_by(network: Network, target: str) -> Mapping[str, Sequence[str]]:
    """For an `Edit` of this target: each value that `by` can take, with its cells.

    The usual one is first. Columns of ours that are blank throughout are left out.
    """
    table = rows_of(target)
    return _columns(network, table) if table and getattr(network, table) else {}


def picked(network: Network, table: str, among: Sequence[str] | None, by: str) -> Bools:
    """The rows of `table` whose cell in the column `by` is `among` these. None picks all."""
    noun, rows = ROW_NOUNS[table], getattr(network, table)
    if not rows:
        raise InputError(f"The network has no {noun}s.")
    if among is None:
        return np.ones(len(rows), bool)
    by = usual_column(table) if by == "id" else by
    columns = _columns(network, table)
    if by not in columns:
        raise InputError(f'The {noun}s have no column "{by}".{suggestion(by, columns)}')
    texts = id_texts(columns[by])
    if by in CASELESS and by not in rows.extra:
        texts, among = tuple(map(plain_word, texts)), tuple(map(plain_word, among))
    present = dict.fromkeys(texts)
    found = {each: matching_id(each, present) for each in among}
    if lacking := [each for each in found if found[each] is None]:
        hint = id_hint(lacking[0], present)
        what = "DC" if (table, by) == ("sizes", "id") else by
        raise InputError(f"No {noun} has the {what} {names(lacking)}.{hint}")
    wanted = set(found.values())
    return np.array([cell in wanted for cell in texts], bool)


def usual_column(table: str) -> str:
    """What `by="id"` stands for. A rate has no id."""
    return "mode" if table == "rates" else "id"


def product_position(network: Network, product: str) -> int:
    if (found := matching_id(product, network.products)) is None:
        raise InputError(f'There is no product "{product}".{id_hint(product, network.products)}')
    return network.products.index(found)


def _columns(network: Network, table: str) -> Columns:
    """A user's column wins over one of ours of the same name, as it was there first."""
    rows = getattr(network, table)
    columns: Columns
    if table == "rates":
        columns = {"mode": rows.mode, "leg": rows.leg, ONE_RATE: _paired(rows.leg, rows.mode)}
    elif table == "sizes":
        of_dcs = {
            name: [cells[dc] for dc in rows.dc] for name, cells in _columns(network, "dcs").items()
        }
        own = {"size": rows.size, ONE_SIZE: _paired(of_dcs["id"], rows.size)}
        columns = {"id": of_dcs["id"]} | own | {k: v for k, v in of_dcs.items() if k not in own}
    else:
        columns = {"id": rows.ids} | _declared_words(table, rows)
    return columns | {name: cells for name, cells in rows.extra.items() if name != "id"}


def _declared_words(table: str, rows: Table) -> Columns:
    columns: Columns = {}
    for name, spec in TABLES[table].columns.items():
        if spec.is_number or not rows.has(name):
            continue
        cells = getattr(rows, spec.field)
        is_switch = spec.kind is Kind.SWITCH
        columns[name] = np.where(cells, "true", "false").tolist() if is_switch else cells
    return columns


def _paired(firsts: Sequence[str], seconds: Sequence[str]) -> list[str]:
    """Such as "Reno: large"."""
    pairs = zip(firsts, seconds, strict=True)
    return [f"{first}: {second}" if second else first for first, second in pairs]
