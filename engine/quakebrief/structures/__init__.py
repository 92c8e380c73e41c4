"""What damage does to a structure's strength.

In: a ``Structure`` as one oscillator, and records of ground motion in g.
Out: collapse capacity after each state from ``back_to_back``, which ``use_capacities`` gives to a study.
Follows: Luco et al. (2011), section 3.2.

Others may use only the names in ``__all__``, which ``__init__.pyi`` lists.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
