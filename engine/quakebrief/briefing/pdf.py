"""Content into a PDF, by Typst."""

import json
from collections.abc import Mapping
from typing import Any

from quakebrief.formats import bundled_bytes

_OTHER_SCRIPTS = "\u0530"  # Typst's own font has Latin, Greek and Cyrillic, which come before this.


def typeset(template: str, content: Mapping[str, Any]) -> bytes:
    import typst

    source = b"\n".join(bundled_bytes(f"briefing/{name}.typ") for name in ("common", template))
    text = json.dumps(content, ensure_ascii=False)
    needs_fonts = any(letter >= _OTHER_SCRIPTS and letter.isalpha() for letter in set(text))
    return bytes(typst.compile(source, sys_inputs={"content": text}, ignore_system_fonts=not needs_fonts))
