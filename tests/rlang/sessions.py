"""Real R sessions over each transport, cut off from the user's own settings and libraries."""

import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from bfcore_bridges.r import program

TRANSPORTS = ["reticulate", "rpy2"]

_HOST = """
import sys
import bfcore_bridges.r
bfcore_bridges.r.attach()
import rpy2.robjects
rpy2.robjects.r["source"](sys.argv[1], encoding="UTF-8")
"""


@dataclass
class Machine:
    """A home folder of its own, and the environment that goes with it."""

    home: Path

    def environment(self, **variables):
        foreign = (
            "R_LIBS",
            "R_PROFILE",
            "R_ENVIRON",
            "R_USER",
            "RETICULATE",
            "XDG_",
            "VIRTUAL_ENV",
        )
        kept = {name: value for name, value in os.environ.items() if not name.startswith(foreign)}
        own = {"HOME": self.home, "LC_ALL": "C.UTF-8", "TZ": "UTC", "OPENBLAS_NUM_THREADS": 1}
        return kept | {name: str(value) for name, value in (own | variables).items()}

    def run(self, command, status=0, **variables):
        done = subprocess.run(
            [str(part) for part in command],
            cwd=self.home,
            env=self.environment(**variables),
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
            timeout=900,
        )
        assert done.returncode == status, done.stdout
        return done.stdout

    def bfcore(self, *arguments, **options):
        return self.run([sys.executable, "-m", "bfcore_bridges", *arguments], **options)

    def python(self, code, **options):
        return self.run([sys.executable, "-c", code], **options)

    def r_command(self, code, transport="reticulate"):
        script = self.home / "script.R"
        script.write_text(code, "utf-8")
        if transport == "rpy2":
            return [sys.executable, "-c", _HOST, script]
        return [program.find(), "--no-echo", "--no-save", f"--file={script.name}"]

    def r(self, code, transport="reticulate", **options):
        """What the code prints. Over rpy2, R cannot see reticulate."""
        if transport == "rpy2":
            options = self.without_reticulate() | options
        return self.run(self.r_command(code, transport), **options)

    def without_reticulate(self):
        """Variables that give R a site library with every package but reticulate."""
        site, settings = self.home / "site-library", self.home / "site-settings"
        if not site.exists():
            site.mkdir()
            folders = self.r("writeLines(.Library.site)").splitlines()
            packages = {p.name: p for folder in reversed(folders) for p in Path(folder).iterdir()}
            for name in packages.keys() - {"reticulate", "behrensfisher"}:
                (site / name).symlink_to(packages[name])
            settings.touch()
        return {"R_LIBS_SITE": site, "R_ENVIRON": settings}
