"""Finds LibreOffice and its usual profile, and runs it without a window."""

import contextlib
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

from ..errors import BridgeError

_PATIENCE = 300  # Seconds.
_SYSTEM_PYTHON = "/usr/bin/python3"


def program() -> str:
    usual = [
        "/Applications/LibreOffice.app/Contents/MacOS/soffice",
        os.path.expandvars(r"%ProgramFiles%\LibreOffice\program\soffice.exe"),
        *sorted(map(str, Path("/opt").glob("libreoffice*/program/soffice")), reverse=True),
    ]
    for name in ("soffice", "libreoffice", *usual):
        if found := shutil.which(name):
            return found
    raise BridgeError(
        "LibreOffice was not found. Install it (on Debian and Ubuntu: apt install "
        "libreoffice-calc python3-uno), or put the folder that holds soffice on the PATH."
    )


def system_python() -> str | None:
    """The system's Python, if LibreOffice relies on it, as Linux distributions' packages do."""
    brings_its_own = (Path(program()).resolve().parent / "python.bin").exists()
    if sys.platform != "linux" or brings_its_own:
        return None
    try:
        subprocess.run(
            [_SYSTEM_PYTHON, "-E", "-s", "-c", "import uno"], capture_output=True, check=True
        )
    except (OSError, subprocess.CalledProcessError):
        raise BridgeError(
            "LibreOffice's Python support was not found. Install it (on Debian and Ubuntu: "
            "apt install python3-uno), and try again."
        ) from None
    return _SYSTEM_PYTHON


def usual_profile() -> Path:
    if sys.platform == "win32":
        return Path(os.environ["APPDATA"], "LibreOffice", "4")
    if sys.platform == "darwin":
        return Path.home() / "Library" / "Application Support" / "LibreOffice" / "4"
    return Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config", "libreoffice", "4")


def run(profile: Path, *arguments: str | Path) -> None:
    """Run LibreOffice on that profile, and wait for it to end."""
    location = f"-env:UserInstallation={profile.absolute().as_uri()}"
    with subprocess.Popen(
        [program(), location, "--headless", *arguments],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,  # soffice is a launcher: the group also holds what it starts.
    ) as process:
        try:
            status = process.wait(_PATIENCE)
        except subprocess.TimeoutExpired:
            raise BridgeError(f"LibreOffice did not finish in {_PATIENCE} seconds.") from None
        finally:
            if process.returncode is None and sys.platform != "win32":
                with contextlib.suppress(ProcessLookupError):
                    os.killpg(process.pid, signal.SIGKILL)
            process.kill()
    if status:
        raise BridgeError(
            f"LibreOffice ended with status {status}. Check that it starts by itself."
        )


def convert(profile: Path, workbook: Path, extension: str, folder: Path) -> Path:
    """Have Calc load the workbook and save it in that folder."""
    run(profile, "--convert-to", extension, "--outdir", folder, workbook)
    saved = folder / f"{workbook.stem}.{extension}"
    if not saved.is_file():
        raise BridgeError(
            "LibreOffice could not open a workbook. Install its Calc (on Debian and Ubuntu: "
            "apt install libreoffice-calc)."
        )
    return saved
