"""The answer: what the plan costs, how good it is, and where everything flows."""

import streamlit as st

from tuflp_ui import shell
from tuflp_ui.panels import results, summary

workspace = shell.current_workspace()
case = workspace.case

with shell.heading(case.network):
    results.download_menu(case.outcome)

answer, details = st.columns([3, 7], gap="medium")
with answer:
    summary.card(case)
    summary.reading_warnings(case)
with details:
    results.views(case)
