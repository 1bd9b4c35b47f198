import os
import subprocess

import pytest

from loadtest.paths import find_program


@pytest.fixture(scope="session")
def need():
    """Gives a program's path, or skips the test. `./run test` installs them all."""
    def find(name):
        try:
            return find_program(name)
        except FileNotFoundError as error:
            pytest.skip(str(error))
    return find


@pytest.fixture(scope="session")
def tool(need):
    """Runs a program that must succeed, with no other variables than those given."""
    def run(name, *arguments, **variables):
        result = subprocess.run([need(name), *arguments], capture_output=True, text=True,
                                env={"PATH": os.defpath, **variables}, timeout=120)
        assert result.returncode == 0, result.stdout + result.stderr
        return result
    return run
