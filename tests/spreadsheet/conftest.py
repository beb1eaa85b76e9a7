import pytest

from bfcore_bridges.libreoffice import installer as libreoffice
from bfcore_bridges.msexcel import installer as msexcel


@pytest.fixture(scope="module", autouse=True)
def _scratch_home(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("HOME", str(tmp_path_factory.mktemp("home")))
        for name in ("APPDATA", "XDG_CONFIG_HOME", "XDG_CACHE_HOME"):
            patch.delenv(name, raising=False)
        yield


@pytest.fixture(scope="module")
def profile(tmp_path_factory):
    """A new LibreOffice profile with the functions in it."""
    return libreoffice.install(tmp_path_factory.mktemp("calc") / "Zoë's profile & more")


@pytest.fixture(scope="module")
def addin(tmp_path_factory):
    return msexcel.install(tmp_path_factory.mktemp("Users") / "Zoë Müller") / "bfcore.xlam"
