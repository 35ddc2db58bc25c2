"""The workbook that a user can start from."""

import pandas as pd

from tuflp_core.io.files.inputs import Upload
from tuflp_core.io.language.kinds import SETTINGS, TABLES
from tuflp_core.io.reader import read
from tuflp_core.io.writing.export import to_tables

TEMPLATE = {
    "plants": "id,capacity,unit_cost,lat,lon\nBogotá,900,20,4.71,-74.07\nCali,,22,3.45,-76.53",
    "dcs": "id,fixed_cost,unit_cost,lat,lon\nIbagué,5000,2,4.44,-75.23\n"
    "Medellín,6000,3,6.24,-75.58",
    "clients": "id,demand,lat,lon\nNeiva,400,2.93,-75.28\nMontería,700,8.75,-75.88",
    "outbound": "dc,client,unit_cost,distance\nIbagué,Neiva,15,\nMedellín,Montería,,405",
    "settings": "key,value\ninbound_rate,0.05\noutbound_rate,0.1\ncircuity,1.3\n"
    "unlisted_lanes,by_rate",
}
SPARE = ("direct", "demand", "supply", "rates", "sizes", "dc_products")


def template_tables() -> dict[str, pd.DataFrame]:
    """A small network to type over, and the headings of the tables that it does without."""
    files = [Upload(f"{table}.csv", text.encode()) for table, text in TEMPLATE.items()]
    filled = {name: _in_full(name, table) for name, table in to_tables(read(*files)).items()}
    return filled | {name: pd.DataFrame(columns=TABLES[name].all) for name in SPARE}


def _in_full(name: str, table: pd.DataFrame) -> pd.DataFrame:
    """With the columns and settings that an export leaves out while they are blank."""
    if name == "settings":
        rows = table.set_index("key").reindex(SETTINGS, fill_value="")
        return rows.rename_axis("key").reset_index()
    unused = ("x", "y", "product")
    return table.reindex(columns=[heading for heading in TABLES[name].all if heading not in unused])
