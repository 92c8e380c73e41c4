"""From damage to people hurt.

In: a study with an exposure.
Out: ``Casualties`` from ``simulate_casualties``: whole people by area, severity and simulation.
Follows: Ceferino, Kiremidjian and Deierlein (2018). The second opinion is the USGS's PAGER.

Others may use only the names in ``__all__``, which ``__init__.pyi`` lists.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
