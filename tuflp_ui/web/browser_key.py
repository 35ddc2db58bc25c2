"""The secret by which a browser is known. It is kept twice: in a cookie and in local storage.

The cookie comes with the first request. What is stored is known only once `browser_key.js` has
reported it, which causes another drawing of the page. If the two keys differ, the stored one's
projects are added to the cookie's. The stored key is then `replaceable`, and is overwritten.
"""

import hmac
import time
from contextlib import suppress
from pathlib import Path

import streamlit as st

from tuflp_core.hosting import KEY_PATTERN, OWNER_PARAMETER, new_key, owner_key
from tuflp_core.model import InputError
from tuflp_ui.state.saved import keys
from tuflp_ui.state.saved.layout import mark_of
from tuflp_ui.web.sessions import session_id

COOKIE = "tuflp_browser"
COOKIE_SECONDS = 365 * 24 * 3600
PATIENCE = 15.0  # seconds for a browser to say what it has stored
SCRIPT = (Path(__file__).parents[1] / "assets" / "browser_key.js").read_text("utf-8")


def identify() -> str:
    """The key of this browser. It is blank while one with no cookie is asked for its own."""
    state = st.session_state
    if OWNER_PARAMETER in st.query_params:  # out of the address at once, lest that be passed on
        state.owner_secret = st.query_params.pop(OWNER_PARAMETER)
    if not state.get("browser"):
        state.browser = _first_key()
    mount = st.components.v2.component("browser_key", js=SCRIPT)
    data = {"key": state.browser, "replaceable": state.get("replaceable"), "session": session_id()}
    mount(key="storage", data=data, on_stored_change=lambda: None)
    if state.browser:
        # Lax, or a link from another site would arrive without it and replace it.
        terms = f"path=/; SameSite=Lax; max-age={COOKIE_SECONDS}"
        script = f'<script>document.cookie = "{COOKIE}={state.browser}; {terms}";</script>'
        st.html(script, unsafe_allow_javascript=True)
    else:
        _wait_for_storage()
    return str(state.browser)


def gather_lists(key: str) -> str:
    """Add the projects of a stored key that differs, and the owner's. Returns what went wrong."""
    stored = _stored()
    if stored and stored not in (key, st.session_state.get("replaceable")):
        with suppress(InputError):  # then the key stays in storage, for another try
            if KEY_PATTERN.fullmatch(stored) and keys.has_work(stored):
                keys.include(key, mark_of(stored))
            st.session_state.replaceable = stored
            st.rerun()  # to tell the browser
    secret = st.session_state.pop("owner_secret", None)
    if secret is None:
        return ""
    if not hmac.compare_digest(secret.encode(), owner_key().encode()):
        return "That private link is not this dashboard's. Use the one printed at its start."
    try:
        keys.recover(key, secret)
    except InputError as error:
        return str(error)
    return ""


def _first_key() -> str:
    stored = _stored()
    for known in (str(st.context.cookies.get(COOKIE, "")), stored or ""):
        if KEY_PATTERN.fullmatch(known):
            return known
    is_browser = st.context.timezone is not None  # any other client runs no script
    if stored is None and is_browser and not _has_waited():
        return ""  # it may yet report a key
    return new_key()


def _stored() -> str | None:
    """None until the browser has said."""
    report = (st.session_state.get("storage") or {}).get("stored")
    if isinstance(report, dict) and report.get("session") == session_id():
        return str(report.get("key"))
    return None


def _has_waited() -> bool:
    since: float = st.session_state.setdefault("waiting_since", time.monotonic())
    return time.monotonic() - since > PATIENCE


@st.fragment(run_every=1)
def _wait_for_storage() -> None:
    """Draw the page again once the wait is over, for a browser that never reports."""
    if not st.session_state.browser and _has_waited():
        st.rerun()
