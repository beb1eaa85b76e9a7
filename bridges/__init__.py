"""Translation between the engine and its hosts: spreadsheets, R, files and the command line.

Installed as ``bfcore_bridges``. Only ``bfcore_bridges.r.attach`` is public; the rest serves the
``bfcore`` command, the worksheet functions and the R package, and may change in any release.
"""
