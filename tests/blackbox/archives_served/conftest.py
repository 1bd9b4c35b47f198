import pytest


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "archives"


@pytest.fixture
def keeper(start, folder):
    """Starts a huffd on the test's folder of archives."""
    return lambda *flags, **options: start("--archive-dir", folder, *flags, **options)
