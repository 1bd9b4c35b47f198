"""Runs the commands of docs/recipes.md. The Python package's tests run the one for pandas."""

import gzip
import json
import os
import random
import re
import subprocess

import pytest

from harness.inputs import log_lines
from harness.server import clean_environment
from loadtest.paths import ROOT, find_program

PAGE = (ROOT / "docs/recipes.md").read_text()


def blocks_of(title):
    section = PAGE.split(f"\n## {title}\n")[1].split("\n## ")[0]
    return re.findall(r"^```\w+\n(.*?)^```", section, re.DOTALL | re.MULTILINE)


@pytest.fixture
def shell(huff):
    """Runs commands in the test's folder, with the built huff first on the PATH."""
    def run(commands):
        path = f"{huff.program.parent}:{os.environ['PATH']}"
        return subprocess.run(["bash", "-e", "-o", "pipefail", "-c", commands], cwd=huff.folder,
                              env=clean_environment(PATH=path), stdin=subprocess.DEVNULL,
                              stdout=subprocess.PIPE, check=True).stdout
    return run


def test_rotated_logs(huff, shell, tmp_path):
    configuration, convert, grep = (block.replace("/var/log/app", str(tmp_path / "logs"))
                                    for block in blocks_of("Rotated logs"))
    configuration = configuration.replace("/usr/bin/huff", str(huff.program)).replace(
        "systemctl kill -s HUP app.service", f"touch {tmp_path}/reopen").replace(
        "rotate 30", "rotate 4")
    huff.add_files({"app.conf": configuration.encode(), "logs/app.log": b"",
                    "logs/app.log.1.gz": gzip.compress(b"ERROR old\n"),
                    "logs/app.log.3.gz": gzip.compress(b"ERROR expired\n")})
    shell(convert)
    for day in range(3):
        with open(tmp_path / "logs/app.log", "ab", buffering=0) as log:
            log.write(log_lines(100_000) + b"\nERROR early %d\n" % day)
            shell(f"chmod -R go-w . && {find_program('logrotate')} --force --state state app.conf")
            log.write(b"ERROR late %d\n" % day)
            (tmp_path / "reopen").unlink()
    huff.add_files({"logs/app.log": b"fine\nERROR today\n"})
    expected = [b"app.log:ERROR today", b"app.log.1:ERROR early 2", b"app.log.1:ERROR late 2",
                b"app.log.2.huff:ERROR early 1", b"app.log.2.huff:ERROR late 1",
                b"app.log.3.huff:ERROR early 0", b"app.log.3.huff:ERROR late 0",
                b"app.log.4.huff:ERROR old"]
    assert [line.split(b"/")[-1] for line in shell(grep).splitlines()] == expected


def test_small_events(huff, shell, start, tmp_path):
    local, served = blocks_of("Small events")
    chance = random.Random(1)
    event, *samples = (json.dumps({
        "type": chance.choice(["order.created", "order.shipped"]), "order": chance.randrange(10**6),
        "source": "https://shop.example/checkout", "content_type": "application/json",
        "customer": {"country": chance.choice(["DE", "FR"]), "newsletter": False}}).encode()
        for _ in range(1000))
    huff.add_files({"event.json": event, "events.ndjson": b"\n".join(samples)})
    assert shell(local) == event
    server = start("--dictionary-dir", str(tmp_path))
    assert shell(served.replace("localhost:8080", server.url)) == event
    for name in ("event.json.huff", "event.huff"):
        assert len(huff.files()[name]) < len(huff(data=event)) / 2


def test_web_assets(huff, shell):
    assets = huff.add_files({"site/index.html": log_lines(900), "site/a b/c.js": log_lines(9000)})
    huff.add_files({"site/photo.jpeg": b""})
    shell(*blocks_of("Web assets"))
    assert len(huff.files()) == 1 + 4 * len(assets)
    for name, content in assets.items():
        for tool, suffix in {"brotli": "br", "zstd": "zst", "gzip": "gz"}.items():
            assert shell(f"{tool} -dc '{name}.{suffix}'") == content


def test_nightly_exports(huff, shell):
    store, restore = blocks_of("Nightly exports")
    chance = random.Random(1)
    rows = [b"%d,%d\n" % (number, chance.randrange(10**9)) for number in range(20200)]
    days = huff.add_files({f"{day}.csv": b"".join(rows[100 * index:][:20000])
                           for index, day in enumerate(["monday", "tuesday", "wednesday"])})
    shell(store)
    stored = huff.files()
    assert set(stored) == {name + ".huff" for name in days}
    assert len(stored["wednesday.csv.huff"]) < len(stored["monday.csv.huff"]) / 10
    shell(restore)
    assert huff.files()["wednesday.csv"] == days["wednesday.csv"]
