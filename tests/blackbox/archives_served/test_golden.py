"""The folders of tests/golden/archive, which every release must read and seal."""

import fcntl
import shutil
import subprocess
from contextlib import ExitStack
from pathlib import Path

import pytest

from harness.server import wait_until

GOLDEN = Path(__file__).parents[2] / "golden/archive"
SHOP_LINES = (GOLDEN / "shop.txt").read_bytes()
OWNER_LOCK = 2**62


def orders(*texts):
    return "".join(f"order={text}\n" for text in texts).encode()


@pytest.mark.parametrize("name, lines, damaged_files, suffixes_left", [
    ("shop", SHOP_LINES, None, 2 * [".huff"]),
    ("crashed", SHOP_LINES + orders("sealed", "and still in its journal", "before", "a torn end",
                                    "before zeros"), None, 4 * [".huff"] + [".index"]),
    ("damaged", orders("before", "after", "before a damaged end"), "2",
     2 * [".damaged"] + 2 * [".huff"]),
], ids=["shop", "crashed", "damaged"])
def test_is_read_before_and_after_sealing(keeper, folder, build_dir, name, lines, damaged_files,
                                          suffixes_left):
    shutil.copytree(GOLDEN / name, folder / name)
    journals = sorted(folder.rglob("*.journal"))

    def check(server):
        for query in ("", "?tail=9999&since=2026-12-31T23:59:59Z"):
            reply = server.get(f"/archives/{name}{query}")
            assert reply.content == lines
            assert reply.headers.get("Huff-Damaged-Files") == damaged_files
        grep = subprocess.run([build_dir / "huff", "grep", "-rh", "order=", folder],
                              capture_output=True)
        assert (grep.stdout, grep.returncode) == (lines, 2 if damaged_files else 0)

    with ExitStack() as writers:
        for path in journals:
            fcntl.lockf(writers.enter_context(path.open("r+b")), fcntl.LOCK_EX, 1, OWNER_LOCK)
        server = keeper()
        check(server)
        assert server.drain() == 0 and sorted(folder.rglob("*.journal")) == journals
    server = keeper()
    wait_until(lambda: not list(folder.rglob("*.journal")))
    check(server)
    assert sorted(path.suffix for path in folder.glob("*/*/*")) == suffixes_left
