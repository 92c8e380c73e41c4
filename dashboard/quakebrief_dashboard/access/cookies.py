"""What a browser keeps between visits."""

import secrets

import streamlit as st

_VISITOR = "quakebrief_visitor"
_VISITOR_DAYS = 365


def visitor() -> str:
    """The name under which this browser's drafts are kept. It says nothing of who is using it."""
    if _VISITOR not in st.session_state:
        known = st.context.cookies.get(_VISITOR)
        is_usable = isinstance(known, str) and known.isascii() and known.isalnum() and len(known) == 32
        st.session_state[_VISITOR] = known if is_usable else secrets.token_hex(16)
    return str(st.session_state[_VISITOR])


def remember_visitor() -> None:
    set_cookie(_VISITOR, visitor(), _VISITOR_DAYS)


def set_cookie(name: str, value: str, days: int) -> None:
    """The value must be of our own making, since it is written into a script."""
    secure = "; Secure" if st.get_option("server.sslCertFile") else ""
    # Lax, because a phone's camera opens a QR code's link as though from another site.
    cookie = f"{name}={value}; path=/; max-age={days * 86_400}; SameSite=Lax{secure}"
    st.html(f"<script>document.cookie = '{cookie}'</script>", unsafe_allow_javascript=True)
