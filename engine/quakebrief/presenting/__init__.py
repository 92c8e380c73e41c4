"""Results as words, tables and JSON, one module a subject. Pages, commands and PDFs all take theirs from here.

In: any subject's result.
Out: sentences, rounded figures, rankings, counts, rows, and the curves that charts draw.
Follows: the rounding in ``numbers``, so that no two views of a result can disagree.

Others may use only the names in ``__all__``, which ``__init__.pyi`` lists.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
