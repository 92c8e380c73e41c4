"""Asking for the passcode before anything else is shown."""

import math
import os

import streamlit as st

from quakebrief_dashboard.access.passcode import LOOPBACK_NAMES, PASSCODE_VARIABLE, Gatekeeper

_COOKIE = "quakebrief_ticket"


def is_admitted() -> bool:
    if not (passcode := os.environ.get(PASSCODE_VARIABLE)):
        # Started by hand on another address, it stays shut rather than open.
        return not st.runtime.exists() or st.get_option("server.address") in LOOPBACK_NAMES
    keeper = _gatekeeper(passcode)
    return any(
        keeper.honours(str(ticket))
        for ticket in (st.session_state.get(_COOKIE), st.context.cookies.get(_COOKIE))
    )


def remember_admission() -> None:
    """A phone that sleeps loses its session, and should not have to be asked again."""
    if ticket := st.session_state.get(_COOKIE):
        script = (
            f"<script>document.cookie = '{_COOKIE}={ticket}; path=/; max-age=86400; SameSite=Strict'</script>"
        )
        st.html(script, unsafe_allow_javascript=True)


def ask_for_passcode() -> None:
    st.header("quakebrief", anchor=False)
    if not (passcode := os.environ.get(PASSCODE_VARIABLE)):
        st.error(
            "This dashboard was opened to the network without a passcode. Start it with: quakebrief dashboard --host"
        )
        return
    keeper = _gatekeeper(passcode)
    address = str(st.context.ip_address)
    with st.form("gate"):
        guess = st.text_input("Passcode", type="password", help="Ask whoever started the dashboard.")
        submitted = st.form_submit_button("Open", type="primary", width="stretch")
    if submitted and keeper.admits(guess, address):
        st.session_state[_COOKIE] = keeper.ticket
        st.rerun()
    if submitted:
        wait = math.ceil(keeper.wait_seconds(address))
        st.error(f"Too many tries. Wait {wait} seconds." if wait else "That is not the passcode.")


@st.cache_resource(max_entries=1, show_spinner=False)
def _gatekeeper(passcode: str) -> Gatekeeper:
    return Gatekeeper(passcode)
