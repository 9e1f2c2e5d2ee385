"""Nurses' rosters, for the Second International Nurse Rostering Competition and for real wards.

The names in `__all__`, which `__init__.pyi` lists, are the whole public API. Each is imported on
first use, so that the command line starts quickly and can hold numpy to one thread before it loads.
"""

import lazy_loader

__version__ = "0.3.0"

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
