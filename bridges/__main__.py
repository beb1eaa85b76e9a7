"""``python -m bfcore_bridges`` is the ``bfcore`` command."""

from .cli import main

raise SystemExit(main())
