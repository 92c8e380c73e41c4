"""How often aftershocks come, and how hard they shake.

In: a study's earthquake, with a regime, a catalogue or a USGS forecast.
Out: a ``Sequence`` of rates for each large shock, the table from ``forecast_aftershocks``, and the hazard at sites.
Follows: Reasenberg and Jones's model as the USGS uses it, and Luco et al. (2011).

Others may use only the names in ``__all__``, which ``__init__.pyi`` lists.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
