"""Fragility curves from evidence.

In: a ``Survey`` of damage; or experts' ``Estimates``, with any ``Observations``.
Out: fitted curves from ``fit_survey`` or ``judge``, which ``use_curves`` gives to a study.
Follows: Jalayer et al. (2023) for surveys, and Jaiswal, Wald and D'Ayala (2011) for judgement.

Others may use only the names in ``__all__``, which ``__init__.pyi`` lists.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
