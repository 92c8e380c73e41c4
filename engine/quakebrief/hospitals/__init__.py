"""Treatment capacity (HTC) against demand (HTD).

In: ``Casualties`` of a study with hospitals; or one ``Facility``.
Out: ``Hospitals`` from ``simulate_hospitals``; or curves against PGA from ``assess_facility``.
Follows: the SYNER-G report on hospitals, and Lupoi et al. (2008).

Others may use only the names in ``__all__``, which ``__init__.pyi`` lists.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
