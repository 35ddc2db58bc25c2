"""The password, on a server that has one."""

import hmac
import os
import time

import streamlit as st

from tuflp_core.cli.server import PASSWORD

PAUSE = 1.0  # seconds after a wrong guess
MOST_BROWSERS = 10_000


def is_admitted(browser: str) -> bool:
    """Asks for the password if this browser has not given it since the server started."""
    wanted, admitted = os.environ.get(PASSWORD, ""), _admitted()
    if not wanted or browser in admitted:
        return True
    with st.container(horizontal_alignment="center"), st.form("password", width=380):
        given = st.text_input("This dashboard needs a password", type="password")
        if st.form_submit_button("Enter", type="primary"):
            if hmac.compare_digest(given.encode(), wanted.encode()):
                admitted[browser] = None
                if len(admitted) > MOST_BROWSERS:
                    del admitted[next(iter(admitted))]
                st.rerun()
            time.sleep(PAUSE)
            st.error("That is not the password. Ask whoever started the dashboard.")
    return False


@st.cache_resource(show_spinner=False)
def _admitted() -> dict[str, None]:
    return {}
