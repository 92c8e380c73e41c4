"""What-ifs, one at a time or many.

In: a study, and changes to its earthquake, hour, models or buildings.
Out: the changed study from ``Scenario.apply``, rows from ``run_sweep``, and ranked ``best_remedies``.
Follows: no paper. A what-if shares its baseline's random numbers, so the two can be paired.

Others may use only the names in ``__all__``, which ``__init__.pyi`` lists.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
