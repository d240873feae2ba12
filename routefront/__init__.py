"""How far is this routing heuristic from the true optimum?

The public API is listed in __init__.pyi. Each name loads at first use, so that importing costs nothing.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
