"""Counts that are typed as text, since a browser's number box reads 1.300 as one."""

import re

import streamlit as st

from quakebrief.core import InputError, english

_WHOLE = re.compile(r"\d{1,9}|[1-9]\d{0,2}([.,' ])\d{3}(\1\d{3})?")


def count_box(label: str, key: str, value: str = "", meaning: str | None = None) -> str:
    """A telephone number's box is the only one of text that brings up a phone's keypad."""
    return st.text_input(
        label, value, key=key, help=meaning, type="phone", icon="", placeholder="", autocomplete="off"
    )


def typed_count(text: str) -> int:
    """A count has no decimals, so any country's sign between thousands is safe to take.

    >>> [typed_count(each) for each in ("1300", "1.300", "1,300", " 1 300 ")]
    [1300, 1300, 1300, 1300]
    """
    typed = " ".join(text.split())
    if not _WHOLE.fullmatch(typed):
        raise InputError(english("is not a count"), english("Type a whole number, such as 1300."), value=text)
    return int(re.sub(r"\D", "", typed))
