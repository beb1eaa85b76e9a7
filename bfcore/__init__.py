"""Compare two means when the variances may differ."""

from ._errors import BFWarning, InputError
from ._version import __version__

__all__ = ["BFWarning", "InputError", "__version__"]
