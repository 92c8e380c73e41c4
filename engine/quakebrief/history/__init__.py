"""The score against past earthquakes.

In: a table of earthquakes and their tolls.
Out: a ``Hindcast`` from ``run_hindcast``: what a first model of each would have said, and how far off that was.
Follows: Gneiting and Raftery (2007), for the continuous ranked probability score.

Others may use only the names in ``__all__``, which ``__init__.pyi`` lists.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
