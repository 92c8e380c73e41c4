"""Earthquake decision support. The names in ``__all__`` are the public API; submodules may change.

They are listed in ``__init__.pyi``. Each is imported on first use, so that ``quakebrief --help`` need not wait
for SciPy.

>>> import quakebrief
>>> study = quakebrief.Scenario(preset="1940").apply(quakebrief.load_study("lima"))
>>> result = quakebrief.simulate_casualties(study, fields=100)
>>> sorted(result.total.percentile(95))
['fatality', 'noninjured', 'severity_1', 'severity_2', 'severity_3']
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
