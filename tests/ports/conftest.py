import pytest

pytest.register_assert_rewrite("agreement")


@pytest.fixture(scope="session")
def service():
    """The URL of this machine's huffd."""
    from loadtest.programs.huffd import Huffd

    with Huffd() as huffd:
        yield f"http://{huffd.address}"
