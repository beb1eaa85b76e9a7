"""The one-page HTML report of ``bfcore test``."""
