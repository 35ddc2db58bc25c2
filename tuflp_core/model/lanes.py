"""The old path of `schema.lanes`."""

from tuflp_core.model.schema.lanes import Demand, KeyedTable, Lanes, Routes, Supply

__all__ = ["Demand", "KeyedTable", "Lanes", "Routes", "Supply"]
