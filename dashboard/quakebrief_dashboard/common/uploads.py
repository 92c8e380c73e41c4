"""Uploads that outlast a visit to another page, which Streamlit's uploader forgets."""

from typing import NamedTuple

import streamlit as st


class Upload(NamedTuple):
    name: str
    data: bytes


def kept_upload(label: str, key: str) -> Upload | None:
    def keep() -> None:
        if (file := st.session_state[f"{key} uploader"]) is not None:
            st.session_state[key] = Upload(file.name, file.getvalue())

    st.file_uploader(label, key=f"{key} uploader", on_change=keep)
    upload: Upload | None = st.session_state.get(key)
    return upload
