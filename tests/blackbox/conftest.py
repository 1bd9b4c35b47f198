"""Fixtures for tests that drive the built programs, which are in $HUFF_BUILD_DIR or build/."""

import contextlib
import os
from pathlib import Path

import pytest

from harness.server import Server


@pytest.fixture(scope="session")
def build_dir():
    return Path(os.environ.get("HUFF_BUILD_DIR") or Path(__file__).parents[2] / "build").resolve()


@pytest.fixture(scope="session")
def test_data():
    if not os.environ.get("HUFF_TEST_DATA"):
        pytest.skip("HUFF_TEST_DATA is not set")
    return Path(os.environ["HUFF_TEST_DATA"])


@pytest.fixture(scope="session")
def server(build_dir, tmp_path_factory):
    """One huffd with default limits, for the tests that leave it as they found it."""
    with Server(build_dir / "huffd", tmp_path_factory.mktemp("huffd"), ["--threads", "2"]) as one:
        yield one


@pytest.fixture
def start(build_dir, tmp_path_factory):
    """Starts a huffd of the test's own: start("--max-size", "1KiB")."""
    with contextlib.ExitStack() as servers:
        yield lambda *flags, **options: servers.enter_context(
            Server(build_dir / "huffd", tmp_path_factory.mktemp("huffd"), flags, **options))
