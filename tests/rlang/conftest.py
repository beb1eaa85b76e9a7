import pytest
from rlang.sessions import Machine


@pytest.fixture
def machine(tmp_path):
    """A machine with nothing installed."""
    return Machine(tmp_path)


@pytest.fixture(scope="session")
def installed(tmp_path_factory):
    """A machine on which `bfcore install r` has been run. Tests leave it as it is."""
    machine = Machine(tmp_path_factory.mktemp("home"))
    machine.bfcore("install", "r")
    return machine
