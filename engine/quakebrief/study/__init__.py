"""Checked, immutable inputs. It describes, and does not calculate.

In: a study's files, a facility or model file, a survey, or another program's model.
Out: a ``Study`` from ``load_study``, and likewise a ``Facility``, a ``Structure`` or a ``Survey``.
Follows: docs/studies.md. The built-in classes are FEMA's Hazus.

Others may use only the names in ``__all__``, which ``__init__.pyi`` lists.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
