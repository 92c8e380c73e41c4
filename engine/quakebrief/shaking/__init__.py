"""From an earthquake to correlated fields of shaking.

In: a study's earthquake, ShakeMap or shaking table, and some sites.
Out: medians in g with their scatter from ``median_shaking``, and simulated ``Fields``.
Follows: the papers of the models, each cited in its own module.

Others may use only the names in ``__all__``, which ``__init__.pyi`` lists.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
