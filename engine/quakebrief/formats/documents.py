"""XML and JSON, read safely, with errors in plain words."""

import json
import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException, ElementTree

from quakebrief.core import InputError
from quakebrief.formats.folders import unpacked
from quakebrief.formats.limits import DOCUMENT_BYTES, check_size
from quakebrief.formats.text import decode


def first_letter(data: bytes) -> str:
    """``<`` for XML, and ``{`` for JSON."""
    return data[:200].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n")[:1].decode("latin-1")


def parse_xml(data: bytes, file: str) -> Element:
    """The root, with namespaces dropped from every tag. Entities are refused, never expanded."""
    data = unpacked(data, file)
    check_size(file, len(data), DOCUMENT_BYTES)
    try:
        root: Element = ElementTree.fromstring(data.lstrip(b" \t\r\n"))
    except DefusedXmlException:
        raise InputError(
            "declares XML entities, which are not expanded", "Remove its DOCTYPE.", file=file
        ) from None
    except (ParseError, ValueError, LookupError) as error:
        raise InputError(f"is not valid XML ({error})", "Download or export it again.", file=file) from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


def parse_json(data: bytes, file: str) -> Any:
    data = unpacked(data, file)
    check_size(file, len(data), DOCUMENT_BYTES)
    try:
        return json.loads(decode(data, file)[0])
    except (json.JSONDecodeError, RecursionError) as error:
        raise InputError(f"is not valid JSON ({error})", "Download or export it again.", file=file) from None


@contextmanager
def laid_out_as(kind: str, file: str) -> Iterator[None]:
    """Inside this block, a missing part or a value of the wrong type means that the file is not of this kind."""
    try:
        yield
    except InputError:
        raise
    except (KeyError, IndexError, TypeError, ValueError, AttributeError, ArithmeticError) as error:
        fault = f"it lacks {error}" if isinstance(error, KeyError) else str(error)[:100]
        raise InputError(
            f"is not laid out as {kind} ({fault})", "Check that it is the right file, and whole.", file=file
        ) from None


def child(element: Element, path: str) -> Element:
    found = element.find(path)
    if found is None:
        raise KeyError(path.removeprefix(".//"))
    return found


def finite(value: object) -> float:
    number = float(str(value))
    if not math.isfinite(number):
        raise ValueError(f"{value} is not a finite number")
    return number


def numbers_in(element: Element) -> list[float]:
    return [finite(word) for word in (element.text or "").split()]
