import pytest


@pytest.fixture(autouse=True)
def _matplotlib_keeps_out_of_the_home_folder(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("MPLCONFIGDIR", str(tmp_path_factory.getbasetemp() / "matplotlib"))
