"""Failures of a host, as opposed to bad data (which is ``bfcore.InputError``)."""


class BridgeError(Exception):
    """A host program or file is missing or broken. The message says how to mend it."""
