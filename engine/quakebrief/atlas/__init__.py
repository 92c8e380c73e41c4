"""The world's places, and studies made from them, with no network.

In: a town's name.
Out: a rough first ``Study`` from ``new_study``.
Follows: GeoNames for the people, and the USGS's PAGER for the buildings. The rest is assumed.

Others may use only the names in ``__all__``, which ``__init__.pyi`` lists.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
