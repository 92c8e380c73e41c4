"""Names as people type them in a hurry."""

import unicodedata


def without_accents(text: str) -> str:
    """
    >>> without_accents("Breña, Rímac")
    'Brena, Rimac'
    """
    return "".join(each for each in unicodedata.normalize("NFKD", text) if not unicodedata.combining(each))
