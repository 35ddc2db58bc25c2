"""The web server around app.py. `tuflp app` runs this file, as can `streamlit run`."""

from pathlib import Path

import streamlit as st
from starlette.middleware import Middleware

from tuflp_ui import launch
from tuflp_ui.web.guard import PasswordGuard

if __name__ == "__main__":
    launch.main(__file__)
else:  # Streamlit imports it, and serves what it finds here
    app = st.App(Path(__file__).with_name("app.py"), middleware=[Middleware(PasswordGuard)])
