"""Fixtures for tests that drive the built programs, which are in $HUFF_BUILD_DIR or build/."""

import contextlib
import os
from pathlib import Path

import pytest

from harness.server import Server
from loadtest.paths import BUILD


def pytest_itemcollected(item):
    if "test_data" in item.fixturenames:
        item.add_marker(pytest.mark.test_data)


@pytest.fixture(scope="session")
def build_dir():
    return BUILD


@pytest.fixture(scope="session")
def test_data():
    if not os.environ.get("HUFF_TEST_DATA"):
        pytest.skip("HUFF_TEST_DATA is not set")
    return Path(os.environ["HUFF_TEST_DATA"])


@pytest.fixture(scope="session")
def server():
    """One huffd with default limits, for the tests that leave it as they found it."""
    with Server("--threads", "2") as one:
        yield one


@pytest.fixture
def start():
    """Starts a huffd of the test's own: start("--max-size", "1KiB")."""
    with contextlib.ExitStack() as servers:
        yield lambda *flags, **options: servers.enter_context(Server(*flags, **options))


@pytest.fixture
def token_file(request, tmp_path):
    """A file with the TOKENS of the test's module."""
    (tmp_path / "tokens").write_text(request.module.TOKENS)
    return tmp_path / "tokens"
