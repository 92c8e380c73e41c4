"""What is kept, and shared between visitors.

In: studies, drafts and scenarios; events, and their records from the page, a table or the offline form.
Out: the same, from the one SQLite file of a ``Workspace``. An ``Event`` holds all that its people share.
Follows: schema 2, in docs/workspace.md; and XLSForm, for the offline form.

Others may use only the names in ``__all__``, which ``__init__.pyi`` lists.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
