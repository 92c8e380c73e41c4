"""The command line: one module a subject, with its options and its printing.

In: the arguments.
Out: a readable table, one JSON object, or files. Bad input exits with status 2.
Follows: docs/commands.md. No calculation is imported until a command runs, so ``--help`` answers at once.

Others may use only the names in ``__all__``, which ``__init__.pyi`` lists.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
