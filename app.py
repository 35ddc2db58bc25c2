"""The dashboard's navigation. Start it with `streamlit run app.py`."""

import streamlit as st

from tuflp_ui import shell

# No Material icons here: Streamlit would fetch the current page's from the internet, as a favicon.
shell.run(
    st.Page(shell.PLAN, title="Plan", url_path="home", default=True),
    st.Page(shell.PLAN, title="Plan", visibility="hidden"),  # a default page answers only to "/"
    st.Page(shell.SCENARIOS, title="Scenarios"),
    st.Page(shell.EXPLORE, title="Explore"),
    st.Page(shell.IMPORT, title="Import"),
    st.Page(shell.NETWORK, title="Network"),
    st.Page(shell.SOLVE, title="Solve"),
    st.Page(shell.PROJECTS, title="Projects"),
    st.Page(shell.CLASSROOM, title="Classroom"),
)
