import sys

import pytest

from agreement import run
from loadtest.paths import ROOT


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """A folder outside the checkout, with the wheel of `./run python` installed in it."""
    folder = tmp_path_factory.mktemp("site")
    [wheel] = (ROOT / "build/dist").glob("huff-*.whl")
    run(sys.executable, "-m", "pip", "install", "--no-index", "--target", folder, wheel)
    return folder


@pytest.fixture(scope="session")
def huff(site):
    sys.path.insert(0, str(site))
    return __import__("huff")


@pytest.fixture
def python(site, tmp_path):
    """Runs a program in an interpreter of its own, and returns what it prints."""
    def run_program(source, *arguments, **variables):
        return run(sys.executable, "-c", source, *arguments, cwd=tmp_path,
                   env={"PYTHONPATH": str(site), **variables}).decode()
    return run_program
