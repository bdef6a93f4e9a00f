import os

import pytest
from support import command, once

import almanac

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture(scope="session")
def shelf(tmp_path_factory):
    """A folder that all the test processes share, so that each edition is built once."""
    base = tmp_path_factory.getbasetemp()
    return base.parent if "PYTEST_XDIST_WORKER" in os.environ else base


@pytest.fixture(scope="session")
def folder(shelf):
    """The whole default edition for 2027, as the command writes it."""
    return once(shelf / "whole", lambda to: command("build", 2027, "-o", to, check=True)) / "2027"


@pytest.fixture(scope="session")
def nautical_folder(shelf):
    def make(to):
        command("build", 2021, "--chapters", "nautical", "--paper", "letter", "-o", to, check=True)

    return once(shelf / "nautical", make) / "2021"


@pytest.fixture(scope="session")
def edition(folder):
    return almanac.load(folder)
