"""The world's places, and studies made from them.

In: a town's name; or an earthquake's magnitude and place, its ShakeMap, or its USGS id.
Out: a rough first ``Study``, from ``new_study`` or ``earthquake_study``.
Follows: GeoNames for the people, PAGER for the buildings, and the Global CMT project for the faults. The rest is
assumed.

Others may use only the names in ``__all__``, which ``__init__.pyi`` lists.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
