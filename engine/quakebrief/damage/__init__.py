"""From shaking to damage.

In: fragility curves, and ln(intensity in g).
Out: the chance of each state from ``state_probabilities``, and the strength left in it from ``capacity_left``.
Follows: Ceferino, Kiremidjian and Deierlein (2018), Eq. 14.

Others may use only the names in ``__all__``, which ``__init__.pyi`` lists.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
