"""The web server around app.py. `tuflp app` runs this file."""

from pathlib import Path

import streamlit as st

from tuflp_ui import launch

if __name__ == "__main__":
    launch.main(__file__)
else:  # Streamlit imports it, and serves what it finds here
    app = st.App(Path(__file__).with_name("app.py"))
