"""Where a phone can reach this dashboard, for links and QR codes."""

import os
from ipaddress import ip_address
from urllib.parse import urlsplit

import ifaddr
import streamlit as st

from quakebrief_dashboard.access.passcode import LOOPBACK_NAMES
from quakebrief_dashboard.launch import ADDRESS_VARIABLE, EVERY_ADDRESS


def phone_addresses() -> list[str]:
    """The likeliest first. The coordinator's own address bar may say localhost, which no phone can use."""
    if given := os.environ.get(ADDRESS_VARIABLE):
        return [given]
    url = urlsplit(st.context.url if isinstance(st.context.url, str) else "http://127.0.0.1")
    own = f"{url.scheme}://{url.netloc}"
    if st.get_option("server.address") not in EVERY_ADDRESS:
        return [own]
    numbers = [
        each.ip for adapter in ifaddr.get_adapters() for each in adapter.ips if isinstance(each.ip, str)
    ]
    usable = [
        each for each in numbers if not ip_address(each).is_loopback and not ip_address(each).is_link_local
    ]
    found = [f"{url.scheme}://{number}:{st.get_option('server.port')}" for number in usable]
    # A phone may not know this computer's name, so its numbers come first, unless the visitor used one of them.
    return list(dict.fromkeys([own, *found] if own in found else [*found, own]))


def phone_address() -> str:
    """The one that the coordinator chose, or else the likeliest."""
    addresses = phone_addresses()
    chosen: str = st.session_state.get("address", "")
    return chosen if chosen in addresses else addresses[0]


def is_local(address: str) -> bool:
    return urlsplit(address).hostname in LOOPBACK_NAMES
