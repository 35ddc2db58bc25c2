"""Which site a click on a map is on."""

import numpy as np
import plotly.graph_objects as go

from tuflp_core.model.arrays import Bools, Floats
from tuflp_core.plots.map.layers.clusters import SEVERAL


def site_at(figure: go.Figure, x: float, y: float) -> tuple[str, int] | None:
    """The table and position of the marker at this point of a map. A DC goes before a client."""
    for table in ("dcs", "clients"):
        traces = [trace for trace in figure.data if trace.meta == table]
        for trace in reversed(traces):  # from the top of the pile
            is_hit = _is_same(trace.x, x) & _is_same(trace.y, y)
            sites = np.asarray(trace.customdata)[is_hit]
            if len(sites) and sites[0] != SEVERAL:
                return table, int(sites[0])
    return None


def _is_same(coordinates: Floats, clicked: float) -> Bools:
    """To the seven digits of the float32 in which a trace may hold them."""
    return np.isclose(coordinates, clicked, rtol=1e-7, atol=0)
