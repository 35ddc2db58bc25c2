"""The password, on a server that has one."""

import os
import time

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from tuflp_core.hosting import PASSWORD
from tuflp_ui.web.guard import ADMITTED, PAUSE, VISITOR_HEADER, is_password


def is_admitted(browser: str) -> bool:
    """Asks for the password if this browser has not given it since the server started."""
    if not os.environ.get(PASSWORD):
        return True
    if ADMITTED.has("browser", browser):
        _admit(browser)
        return True
    with st.container(horizontal_alignment="center"), st.form("password", width=380):
        given = st.text_input("This dashboard needs a password", type="password")
        if st.form_submit_button("Enter", type="primary"):
            if is_password(given):
                _admit(browser)
                st.rerun()
            time.sleep(PAUSE)
            st.error("That is not the password. Ask whoever started the dashboard.")
    return False


def _admit(browser: str) -> None:
    """To the pages, and past the guard of uploads and downloads."""
    ADMITTED.add("browser", browser)
    if context := get_script_run_ctx():
        ADMITTED.add("session", context.session_id)
    if visitor := st.context.headers.get(VISITOR_HEADER):
        ADMITTED.add("visitor", visitor)
