"""What is kept, and shared between visitors.

In: events and their inspection records, from the form or from a table.
Out: the same from ``InspectionStore``, which only ever adds rows to its SQLite file.
Follows: schema 1, in docs/tagging.md.

Others may use only the names in ``__all__``, which ``__init__.pyi`` lists.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
