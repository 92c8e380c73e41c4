"""Bytes to tables, and back.

In: a file's bytes: CSV, a workbook, TOML, or a USGS or OpenQuake format.
Out: checked tables and plain values, or an ``InputError`` that names the cell and the cure.
Follows: each format's own documentation. It knows nothing of studies.

Others may use only the names in ``__all__``, which ``__init__.pyi`` lists.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
