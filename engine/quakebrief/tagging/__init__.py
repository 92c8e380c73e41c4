"""From a building's history to its tag.

In: a study's listed buildings, a day, and the inspections so far.
Out: collapse risk from ``assess_buildings``; tags, and the days on which they change, from ``tag_buildings``.
Follows: Luco et al. (2011). The limits between tags, the floors and the rules are our policy.
Flow: ``records`` and ``findings``, then ``evidence`` and ``floors``; with ``risk`` and ``timeline``, to ``advice``.

Others may use only the names in ``__all__``, which ``__init__.pyi`` lists.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
