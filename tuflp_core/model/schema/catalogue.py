"""The tables of a network: the class that holds each, and the columns that name its rows."""

from collections.abc import Mapping
from dataclasses import dataclass

from tuflp_core.model.schema.dc_options import DcProducts, Sizes
from tuflp_core.model.schema.lanes import Demand, Lanes, Routes, Supply
from tuflp_core.model.schema.rates import Rates
from tuflp_core.model.schema.sites import Clients, Dcs, Plants, Sites
from tuflp_core.model.schema.spec import Spec, specs_of
from tuflp_core.model.schema.table import Table

COORDINATES = ("lat", "lon", "x", "y")


@dataclass(frozen=True)
class TableSpec:
    """`name` is the table's, and that of its field in a `Network`. `about` stands in the editor.

    A row of a table of sites is named by its id, and `noun` is the word for one. Any other row is
    named by the sites at its `ends`, in the order of the holder's `site_fields`, and by a product
    if the table `takes_product`. A row of `rates` names no site.
    """

    name: str
    holder: type[Table]
    about: str
    noun: str = ""
    ends: tuple[str, ...] = ()
    takes_product: bool = True
    needs_product: bool = False

    @property
    def has_sites(self) -> bool:
        return issubclass(self.holder, Sites)

    @property
    def columns(self) -> Mapping[str, Spec]:
        """The columns of values: all but the ids, the product and the coordinates."""
        return specs_of(self.holder)

    @property
    def required(self) -> tuple[str, ...]:
        """The headings that a file has to have."""
        headings = ["id"] if self.has_sites else list(self.ends)
        if self.needs_product:
            headings.append("product")
        headings += [name for name, spec in self.columns.items() if spec.is_required]
        return tuple(headings)

    @property
    def optional(self) -> tuple[str, ...]:
        last: tuple[str, ...] = COORDINATES
        if not self.has_sites:
            last = ("product",) if self.takes_product else ()
        return tuple(name for name in (*self.columns, *last) if name not in self.required)

    @property
    def headings(self) -> tuple[str, ...]:
        return self.required + self.optional


_TABLES = (
    TableSpec(
        "plants",
        Plants,
        "A blank capacity is unlimited. A fixed cost is paid if the plant is used.",
        noun="plant",
    ),
    TableSpec(
        "dcs",
        Dcs,
        "A blank capacity is unlimited. A status forces a DC open or closed. For a DC with sizes, "
        "the cells filled in under Sizes replace those here.",
        noun="DC",
    ),
    TableSpec(
        "clients",
        Clients,
        "Demand goes here, or by product under Demand. current_dc is today's DC.",
        noun="client",
    ),
    TableSpec(
        "inbound",
        Lanes,
        "With no rows here, every lane exists at the inbound rate.",
        ends=("plant", "dc"),
    ),
    TableSpec(
        "outbound",
        Lanes,
        "With no rows here, every lane exists at the outbound rate.",
        ends=("dc", "client"),
    ),
    TableSpec(
        "direct",
        Lanes,
        "Lanes that pass no DC. With no rows, all exist if there is a direct rate.",
        ends=("plant", "client"),
    ),
    TableSpec(
        "routes",
        Routes,
        "Costs of whole routes, instead of inbound and outbound.",
        ends=("plant", "dc", "client"),
    ),
    TableSpec(
        "demand",
        Demand,
        "Demand by product. With rows here, the clients' own column is not used.",
        ends=("client",),
        needs_product=True,
    ),
    TableSpec(
        "supply",
        Supply,
        "With rows here, a plant makes only the products listed for it.",
        ends=("plant",),
        needs_product=True,
    ),
    TableSpec(
        "rates",
        Rates,
        "Freight by the shipment, in place of a leg's rate. A lane takes its cheapest row.",
    ),
    TableSpec(
        "sizes",
        Sizes,
        "An open DC with rows here takes one of them. A blank cell leaves the DC's own value.",
        ends=("dc",),
        takes_product=False,
    ),
    TableSpec(
        "dc_products",
        DcProducts,
        "A DC's limit on one product, and what that adds to its handling cost. 0 forbids it.",
        ends=("dc",),
        needs_product=True,
    ),
)
TABLES = {table.name: table for table in _TABLES}
SITE_TABLES = tuple(table.name for table in _TABLES if table.has_sites)
KEYED_TABLES = tuple(table.name for table in _TABLES if not table.has_sites)
LEGS = tuple(table.name for table in _TABLES if table.holder is Lanes)
NOUNS = {name: TABLES[name].noun for name in SITE_TABLES}
TABLE_OF_END = {"plant": "plants", "dc": "dcs", "client": "clients"}
"""The table that has the sites which a column of ids names."""
