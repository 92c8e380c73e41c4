"""Bytes to text, however an editor or a spreadsheet saved them."""

import codecs
import unicodedata

from quakebrief.core import InputError, Notice

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\x1a"))
_CURE = 'Save it again as "CSV UTF-8", or as plain UTF-8 text.'


def decode(data: bytes, file: str) -> tuple[str, tuple[Notice, ...]]:
    """The file's text with plain line ends, and a notice if its encoding had to be assumed.

    >>> decode("Breña".encode("utf-16"), "a.csv")
    ('Breña', ())
    """
    marked = _marked_encoding(data)
    for encoding in (marked,) if marked else ("utf-8", "cp1252"):
        try:
            text = data.decode(encoding).rstrip("\0")
        except UnicodeDecodeError as error:
            if encoding == "utf-8" and _mostly_utf8(data):
                row = data.count(b"\n", 0, error.start) + 1
                cure = f"Type that row's accented letters again. {_CURE}"
                raise InputError("mixes UTF-8 with another encoding", cure, file=file, row=row) from None
            continue
        if "\0" in text:
            break
        text = tidy(text).replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
        return text, (_assumed_western(text, file),) if encoding == "cp1252" else ()
    raise InputError("is not text in an encoding that can be recognised", _CURE, file=file)


def tidy(text: str) -> str:
    """Text without invisible marks, and with one spelling for each accented letter."""
    return text if text.isascii() else unicodedata.normalize("NFC", text.translate(_INVISIBLE))


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Unmarked UTF-16 shows as a zero in every other byte of Latin text.
    head = data[:400]
    for zeros, encoding in ((head[1::2], "utf-16-le"), (head[::2], "utf-16-be")):
        if zeros.count(0) > len(head) / 4:
            return encoding
    return None


def _mostly_utf8(data: bytes) -> bool:
    """Whether good UTF-8 letters outnumber the bad bytes, which a Western file's do not."""
    text = data.decode("utf-8", errors="replace")
    bad = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", errors="ignore")) - bad >= bad


def _assumed_western(text: str, file: str) -> Notice:
    words = text.replace(",", " ").replace(";", " ").split(" ")
    example = next(
        part for word in words if not word.isascii() for part in word.split("\n") if not part.isascii()
    )
    return Notice(
        "assumption",
        f'{file} is not UTF-8, so it was read as Western European (Windows-1252), giving "{example[:40]}". '
        f"If that looks wrong: {_CURE}",
    )
