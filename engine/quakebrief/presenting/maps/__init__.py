"""What a map shows, whether a page or the PDF draws it: the scenery, the values, and their shapes and colours."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
