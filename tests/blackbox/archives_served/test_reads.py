"""GET /archives and /archives/NAME, held against GNU grep."""

import gzip
import os
import random
import subprocess
from datetime import datetime, timedelta, timezone

import pytest

from harness.archives import SHOP, append, numbered, read, wait_until_sealed
from harness.inputs import KIB, MIB, noise, skewed
from harness.server import Server, wait_until
from harness.tools import brotli, piped, zstd
from harness.wire import assert_problem

# Files of very different sizes, among them some with fewer lines than a context.
ENDS = [0, 96, 97, 98, 99, 60_000, 60_001, 61_110, 61_111, 61_113, 61_200]
TEXT = numbered(0, ENDS[-1])
# On long_lines(), its automaton outgrows RE2's cache.
SLOW_SEARCH = SHOP + "?count=true&regex=[ea].{24}[t%20][oi]{4}[ea]{5}[nsh]{9}"


@pytest.fixture(scope="module")
def shop(tmp_path_factory):
    """A sealed file for each body but the last, which is in a journal."""
    flags = ["--archive-dir", tmp_path_factory.mktemp("archives"), "--threads", "2"]
    with Server(*flags, "--archive-roll-size", "1", "--archive-level", "3") as sealer:
        for first, end in zip(ENDS, ENDS[1:-1]):
            append(sealer, numbered(first, end))
            wait_until_sealed(sealer)
    with Server(*flags) as server:
        append(server, numbered(*ENDS[-2:]))
        yield server


def long_lines(size):
    return skewed(size).replace(b"\n", b"e").replace(b"sss", b"\n")


def grep(*arguments, text=TEXT):
    return subprocess.run(["grep", "-E", *arguments], input=text, stdout=subprocess.PIPE).stdout


@pytest.mark.parametrize("parameters, arguments", [
    ({}, [""]),
    ({"contains": "status=500"}, ["status=500"]),
    ({"contains": "0 of shop"}, ["0 of shop"]),
    ({"contains": "line ."}, [r"line \."]),
    ({"contains": "\0"}, ["none"]),
    ({"contains": "SHOP3"}, ["SHOP3"]),
    ({"contains": "SHOP3", "ignore_case": "true"}, ["-i", "SHOP3"]),
    ({"regex": "^line [0-9]+7 "}, ["^line [0-9]+7 "]),
    ({"contains": ["=500", "shop2"], "regex": ["e 1", "0 "]}, ["e 1.*0 of shop2 status=500"]),
    ({"contains": "=500", "head": 3}, ["-m3", "=500"]),
    ({"head": 0}, ["-m0", ""]),
    ({"contains": "=500", "context": 0}, ["-C0", "=500"]),
    ({"contains": "=500", "context": 3}, ["-C3", "=500"]),
    ({"contains": "=500", "context": 4, "head": 2}, ["-C4", "-m2", "=500"]),
    ({"contains": "line 60000 ", "context": 2000}, ["-C2000", "line 60000 "]),
    ({"contains": "=500", "context": 5, "tail": 1}, ["-C5", "line 61110 "]),
    ({"contains": "=500", "context": 5, "tail": 2}, ["-C5", "line (61013|61110) "]),
    ({"regex": "line (95|99) ", "context": 0, "tail": 2}, ["-C0", "line (95|99) "]),
    ({"regex": "line (95|60000) ", "context": 1, "tail": 9}, ["-C1", "line (95|60000) "]),
    ({"regex": "line (95|61113) ", "context": 2, "tail": 2}, ["-C2", "line (95|61113) "]),
    ({"contains": "line 99 ", "context": 9, "tail": 5}, ["-C9", "line 99 "]),
])
def test_gives_what_grep_gives(shop, parameters, arguments):
    assert read(shop, **parameters) == grep(*arguments)


@pytest.mark.parametrize("pattern", ["", "=500", "line 9[0-9] ", "none"])
def test_tail_and_count(shop, pattern):
    lines = grep(pattern).splitlines(keepends=True)
    assert shop.get(SHOP, params={"regex": pattern, "count": "true"}).json() == {
        "lines": len(lines)}
    for tail in (0, 1, 100, 10**12):
        assert read(shop, regex=pattern, tail=tail) == b"".join(lines[-tail:] if tail else [])
        counted = shop.get(SHOP, params={"regex": pattern, "count": "true", "tail": tail})
        assert counted.json() == {"lines": min(tail, len(lines))}


def test_seeded_heads_and_tails_have_their_context_across_many_small_files(keeper):
    server, chance = keeper("--archive-roll-size", "1"), random.Random(1)
    words = chance.choices("abcd", [60, 9, 3, 1], k=150)
    lines = [f"{number} {word}\n".encode() for number, word in enumerate(words)]
    ends = [0, *sorted(chance.sample(range(1, len(lines)), 90)), len(lines)]
    for first, end in zip(ends, ends[1:]):
        append(server, b"".join(lines[first:end]))
    for _ in range(100):
        word, count, context = chance.choice("abcd"), chance.randint(1, 12), chance.randint(0, 6)
        found = [number for number, each in enumerate(words) if each == word]
        for limit, chosen in (("head", found[:count]), ("tail", found[-count:])):
            pattern = f"^({'|'.join(map(str, chosen))}) "
            assert read(server, contains=word, context=context, **{limit: count}) == grep(
                f"-C{context}", pattern, text=b"".join(lines)), (word, limit, count, context)


def test_takes_what_browsers_and_curl_leave_unescaped(shop):
    assert shop.curl(SHOP + "?regex=^line+(5|[7]{2})+", "-g") == grep("^line (5|77) ")


@pytest.mark.parametrize("query", [
    "regex=(", "head=-1", "head=x", "tail=1&head=1", "head=1&head=2", "count=maybe", "grep=x",
    "context=10001", "since=yesterday", "since=5", "since=2027-02-30T00:00:00Z", "contains=a%0Ab",
    "until=2027-01-01T00:00:00", "since=1h&until=2h", "since=1M",
    "since=2027-01-01T00:00:61Z", "since=2027-01-01T00:00:00.Z", "since=2027-01-01T00:00:00-24:00"])
def test_bad_parameters_are_named(shop, query):
    assert_problem(shop.get(f"{SHOP}?{query}"), 400, "bad_parameter")


@pytest.mark.parametrize("accepted, coding, decode", [
    ("gzip, deflate", "gzip", gzip.decompress),
    ("gzip, deflate, br, zstd", "zstd", lambda data: zstd(data, "-d")),
    ("zstd;q=0, gzip;q=0.5, BR", "br", lambda data: brotli(data, "-d")),
    ("gzip;q=0.1, identity", None, bytes), ("gzip; q=0", None, bytes), ("xz", None, bytes)])
def test_honours_accept_encoding(shop, accepted, coding, decode):
    reply = shop.get(SHOP, headers={"Accept-Encoding": accepted}, stream=True)
    assert reply.headers.get("Content-Encoding") == coding
    assert reply.headers["Vary"] == "Accept-Encoding"
    assert reply.headers["Content-Type"].startswith("text/plain")
    assert reply.headers["X-Content-Type-Options"] == "nosniff"
    assert decode(reply.raw.read()) == TEXT


def test_lists_the_archives(shop):
    [listed] = shop.get("/archives").json()["archives"]
    assert (listed["name"], listed["files"], listed["original_bytes"]) == ("shop", 10, len(TEXT))
    assert 0 < listed["stored_bytes"] < len(TEXT) / 10
    assert read(shop, since=listed["first"], until=listed["last"]) == TEXT
    assert_problem(shop.get("/archives/Shop"), 404, "not_found")


def test_a_folder_that_huffd_may_not_open_hides_no_archive(keeper, folder):
    (folder / "private").mkdir(mode=0, parents=True)
    without_privilege = ["setpriv", "--bounding-set=-dac_override,-dac_read_search"]
    server = keeper(launcher=without_privilege if os.geteuid() == 0 else [])
    append(server, b"x")
    assert [one["name"] for one in server.get("/archives").json()["archives"]] == ["shop"]
    assert_problem(server.get("/archives/private"), 500, "internal", "Permission denied")


def test_many_more_searches_than_places_all_end(shop):
    wires = [shop.connect() for _ in range(40)]
    for wire in wires:
        wire.send(b"GET /archives/shop?regex=e+9[0-9]+ HTTP/1.0\r\n\r\n")
    for wire in wires[::3]:
        wire.reset()
    assert {wire.read_reply().content for index, wire in enumerate(wires) if index % 3} == {
        grep("e 9[0-9] ")}


def test_times_choose_files(keeper):
    server = keeper("--archive-roll-size", "1")
    append(server, b"early")
    wait_until_sealed(server)
    between = datetime.now(timezone(timedelta(hours=5, minutes=30))) + timedelta(milliseconds=5)
    wait_until(lambda: datetime.now(timezone.utc) > between + timedelta(milliseconds=5))
    append(server, b"late")
    wait_until_sealed(server)
    assert read(server, since=between.isoformat()) == b"late\n"
    assert server.curl(f"{SHOP}?until={between.isoformat()}") == b"early\n"
    assert read(server, since="730d", until="9999-12-31T23:59:60z") == b"early\nlate\n"
    assert read(server, until="90m") == read(server, since="2999-01-01T00:00:00-01:00") == b""


def test_replicas_and_huff_grep_read_each_others_journals(keeper, folder, build_dir):
    first, second = keeper(), keeper()
    append(first, b"one")
    append(second, b"two")
    assert read(first) == read(second) == b"one\ntwo\n"
    assert piped([build_dir / "huff", "grep", "-rh", "", folder / "shop"], b"") == b"one\ntwo\n"


@pytest.mark.parametrize("query", ["", "?tail=1000", "?context=1"])
def test_a_damaged_file_does_not_hide_the_others(keeper, folder, query):
    server = keeper("--archive-roll-size", "1")
    for body in (b"first", numbered(0, 100), b"cut", b"last"):
        append(server, body)
        wait_until_sealed(server)
    _, flipped, cut, _ = sorted(folder.rglob("*.huff"))
    data = bytearray(flipped.read_bytes())
    data[len(data) // 2] ^= 1
    flipped.write_bytes(data)
    cut.write_bytes(cut.read_bytes()[:2])
    reply = server.get(SHOP + query)
    assert reply.content.replace(b"--\n", b"") == b"first\nlast\n"
    assert reply.headers["Huff-Damaged-Files"] == "2"
    assert server.metrics()["huffd_archive_damaged_files_total"] == 2


def test_max_size_bounds_the_reply_and_not_the_search(keeper):
    server = keeper("--max-size", "1000")
    for first in range(0, 100, 10):
        append(server, numbered(first, first + 10))
    assert_problem(server.get(SHOP), 413, "too_large", "--max-size")
    assert read(server, tail=2) == numbered(98, 100)


def test_stored_bytes_earn_cpu_time(keeper):
    server = keeper("--max-cpu", "50ms", "--archive-level", "0")
    append(server, noise(2 * MIB) + long_lines(256 * KIB))
    before_seconds = server.cpu_seconds()
    assert server.get(SLOW_SEARCH).status_code == 200
    assert server.cpu_seconds() - before_seconds > 0.05


def test_a_search_stops_when_its_client_leaves(keeper):
    server = keeper("--threads", "1", "--archive-level", "0")
    for body in 40 * [long_lines(128 * KIB)]:
        append(server, body)
    wire = server.connect()
    wire.send(f"GET {SLOW_SEARCH} HTTP/1.0\r\n\r\n".encode())
    wait_until(lambda: server.metrics()["huffd_requests_in_flight"] == 1)
    wire.reset()
    wait_until(lambda: server.metrics()["huffd_requests_in_flight"] == 0)
    assert server.metrics()["huffd_archive_search_duration_seconds_count"] == 0
    wait_until(lambda: "GET /archives/shop 499" in server.log())
