"""The Python side of the R package ``behrensfisher``. Only `attach` is public."""

from .embedded import attach

__all__ = ["attach"]
