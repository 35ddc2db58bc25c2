"""The dashboard's navigation. Start it with `streamlit run app.py`."""

import streamlit as st

from tuflp_ui import shell

shell.run(
    st.Page(shell.PLAN, title="Plan", icon=":material/map:", default=True),
    st.Page(shell.NETWORK, title="Network", icon=":material/table:"),
    st.Page(shell.SOLVE, title="Solve", icon=":material/tune:"),
    st.Page(shell.COMPARE, title="Compare methods", icon=":material/leaderboard:"),
)
