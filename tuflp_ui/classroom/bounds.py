"""Lower bounds beside plans, and what each LP gets away with."""

import pandas as pd
import streamlit as st

from tuflp_core.classroom import bounds
from tuflp_core.model import Network
from tuflp_core.plots import bound_axis, open_shares
from tuflp_ui.classroom.waiting import value_of
from tuflp_ui.message_wording import for_planners
from tuflp_ui.state.visitors.workspace import Workspace
from tuflp_ui.widgets import charts, tables, text

AXIS_HEIGHT = 200
SHARES_HEIGHT = 340
MODEL = r"""\begin{aligned}
\min\ & \textstyle\sum_j f_j X_j + \sum_{ijm} c_{ijm} Y_{ijm} \\
& \textstyle\sum_{jm} Y_{ijm} = h_i && \text{demand} \\
& \textstyle\sum_{ij} Y_{ijm} \le S_m && \text{capacity} \\
& \textstyle\sum_{im} Y_{ijm} \le X_j \sum_i h_i && \textbf{weak} \\
\text{or}\ & \textstyle\sum_m Y_{ijm} \le X_j\, h_i && \textbf{strong} \\
& Y \ge 0,\ X_j \in \{0, 1\}
\end{aligned}"""
ABOUT = r"""An LP lets $X_j$ be anything from 0 to 1, so no plan can cost less than it does.
In the **weak** one, a DC that handles a tenth of all demand pays a tenth of its fixed cost.
In the **strong** one, it pays in full as soon as it serves one whole client."""


def view(workspace: Workspace, network: Network) -> None:
    drawings, model = st.columns([68, 32], gap="medium")
    with model:
        st.latex(MODEL)
        st.markdown(ABOUT)
    with drawings:
        if (found := value_of(workspace.classroom, bounds, network)) is None:
            return
        if not (costs := found.costs):
            text.notice(
                "error",
                "There is no plan and no bound.",
                [for_planners(found.weak.message, network)],
            )
            return
        figure = bound_axis(costs, dark=charts.is_dark(), penalty=found.penalty)
        charts.show("bounds", figure, AXIS_HEIGHT)
        for column, bound in zip(st.columns(2), (found.weak, found.strong), strict=True):
            with column:
                text.prompt(f"How far open the {bound.formulation} LP has each DC", bound.message)
                figure = open_shares(network, bound.open_shares, dark=charts.is_dark())
                charts.show(bound.formulation, figure, SHARES_HEIGHT)
    with model:
        table = pd.DataFrame(costs.items(), columns=["what", "cost"])
        tables.download_csv("bounds.csv", "bounds", lambda: table, type="tertiary")
