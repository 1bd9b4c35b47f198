"""POST and PUT /archives/NAME."""

import gzip
import json
import lzma
import re
import signal
import stat
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest
import requests

from harness.archives import SHOP, append, numbered, read, wait_until_sealed
from harness.inputs import KIB, MIB, log_lines, noise, skewed
from harness.server import wait_until
from harness.tools import brotli, deflate, piped, zstd
from harness.wire import assert_problem, chunk, head, post

JSON = "application/json"


def local(request):
    return request.replace(b"Host: test", b"Host: localhost", 1)


def test_without_the_flag_nothing_is_kept(server):
    for reply in (server.post(SHOP, b"x"), server.get(SHOP), server.get("/archives")):
        assert_problem(reply, 404, "not_found", "--archive-dir")
    assert not [series for series in server.metrics() if series.startswith("huffd_archive")]


def test_takes_every_wrapping(keeper, tmp_path):
    server = keeper()
    text = numbered(0, 3000)
    file = tmp_path / "app.log"
    file.write_bytes(text)
    for arguments in (["--data-binary", f"@{file}"], ["-T", file], ["-F", f"file=@{file}"],
                      ["-T", "-"], ["-T", file, "-H", "Expect: 100-continue"]):
        assert server.curl(SHOP, *arguments, stdin=text) == b""
    codings = {"gzip": gzip.compress, "zstd": zstd, "br": brotli, "deflate": deflate}
    for coding, compress in codings.items():
        append(server, compress(text), Content_Encoding=coding)
    assert read(server) == 9 * text


def test_stores_any_bytes_and_ends_the_last_line(keeper):
    server = keeper()
    bodies = [gzip.compress(b"x", mtime=0), b"a=1&b=%zz+", b"", b"\r\n\n\0\xff\n", noise(10 * MIB)]
    bodies.append(bodies[0])
    for body in bodies:
        append(server, body)
    assert read(server) == b"".join(body.removesuffix(b"\n") + b"\n" for body in bodies if body)


@pytest.mark.parametrize("body, lines", [
    (b'[{"a":1},{"b": [2, 3]}]', b'{"a":1}\n{"b": [2, 3]}\n'),
    (rb'["],[", "\"", "\\", {"}": "{,\n"}]', b'"],["\n"\\""\n"\\\\"\n{"}": "{,\\n"}\n'),
    (b' [\r\n  {\r\n    "a": " b "\r\n  },\r\n  -0.5e+3, null\r\n]\r\n',
     b'{"a": " b "}\n-0.5e+3\nnull\n'),
    (b"[[],{},[[1]]]", b"[]\n{}\n[[1]]\n"),
    (b"[ ]", b""),
    (b"\xef\xbb\xbf[1,2]", b"1\n2\n"),
])
def test_a_json_array_becomes_lines(keeper, body, lines):
    server = keeper()
    append(server, body, Content_Type="Application/JSON; charset=utf-8")
    append(server, (bytes([byte]) for byte in body), Content_Type=JSON)
    append(server, body, Content_Type="text/plain")
    assert read(server) == 2 * lines + body.removesuffix(b"\n") + b"\n"


def test_any_other_json_body_stays_as_it_is(keeper):
    server = keeper()
    bodies = [b'{"a":1}\n{"b":[1,2]}', b"[1,2]\n[3,4]", b"[INFO]", b"[INFO] a, b", b"[01]", b"[1,]",
              b"[2027-01-02 12:00:00, main]", b'[{"a":1},{"b":"cu', b'[{"a":1},{"b":2}', b'[{"a"}]',
              b'["a\nb"]', b"[1}", b"[1 2]", b"  ", b"\xef\xbb[1]",
              20_000 * b"[" + 20_000 * b"]"]
    for body in bodies:
        append(server, body, Content_Type=JSON)
    assert read(server) == b"\n".join(bodies) + b"\n"


def test_a_json_body_larger_than_its_memory_is_judged_by_its_end(keeper):
    server = keeper("--spool-memory", "1MiB")
    events = [json.dumps({"n": n, "text": 'a, [b] "c"' * 9}).encode() for n in range(30_000)]
    array = b"[" + b",".join(events) + b"]"
    for body in (array, array + b" and more"):
        append(server, gzip.compress(body, 1), Content_Type=JSON, Content_Encoding="gzip")
    assert read(server) == b"\n".join([*events, array + b" and more\n"])


@pytest.mark.parametrize("kind, setting", [("application/msgpack", "format json_lines"),
                                           ("application/x-protobuf", "encoding: json")])
def test_binary_records_are_refused_with_the_senders_setting(keeper, kind, setting):
    reply = keeper().post(SHOP, b"\x92\x01\x80", headers={"Content-Type": kind})
    assert_problem(reply, 415, "unsupported_type", setting)


@pytest.mark.parametrize("body, advice", [
    (gzip.compress(b"x\n"), "Content-Encoding"), (lzma.compress(b"x\n"), "unpack"),
    ("x\r\n".encode("utf-16"), "iconv")], ids=["gzip", "xz", "utf-16"])
def test_a_body_that_no_search_could_read_is_stored_only_as_raw_bytes(keeper, body, advice):
    server = keeper()
    for reply in (server.post(SHOP, None, files={"file": body}),
                  server.post(SHOP, body, headers={"Content-Type": JSON}),
                  server.post(SHOP, (bytes([byte]) for byte in body),
                              headers={"Content-Type": "application/x-www-form-urlencoded"})):
        assert_problem(reply, 415, "unsupported_type", advice)
    append(server, body, Content_Type="application/octet-stream")
    assert read(server) == body.removesuffix(b"\n") + b"\n"


def test_a_body_that_fails_leaves_nothing(keeper):
    server = keeper("--max-size", "4MiB")
    append(server, b"first\n")
    text = log_lines(3 * MIB)
    assert_problem(server.post(SHOP, iter([text, text])), 413, "too_large")
    cut = server.post(SHOP, gzip.compress(text, 1)[:-4], headers={"Content-Encoding": "gzip"})
    assert_problem(cut, 400, "bad_request")
    assert_problem(server.post(SHOP + "?level=1", b"x"), 400, "bad_parameter")
    with server.connect() as wire:
        wire.send(local(head("POST", SHOP, "Transfer-Encoding: chunked")) + chunk(text))
    wait_until(lambda: server.metrics()["huffd_requests_in_flight"] == 0)
    assert read(server) == b"first\n"


def test_a_line_that_no_search_could_give_back_is_refused(keeper):
    reply = keeper().post(SHOP, 257 * zstd(bytes(MIB)), headers={"Content-Encoding": "zstd"})
    assert_problem(reply, 413, "too_large", "a line")


def test_bad_names_are_refused(keeper, folder):
    server = keeper()
    for name in ["..", "%2e%2e", ".a", "a/b", "a%2Fb", "a%00", "shop/", "%C3%A9", 65 * "a"]:
        for request in (post(f"/archives/{name}", b"x"), head("GET", f"/archives/{name}")):
            assert_problem(server.connect().ask(local(request)), 400, "bad_request", "1 to 64")
    assert not list(folder.iterdir())


def test_concurrent_bodies_stay_whole_and_share_syncs(keeper):
    server = keeper("--threads", "2", "--archive-roll-size", "256KiB")
    wires = [server.connect() for _ in range(32)]
    bodies = [numbered(30 * n, 30 * n + 30) for n in range(20 * len(wires))]
    for index, wire in enumerate(wires):
        wire.send(b"".join(local(post(SHOP, body)) for body in bodies[index::len(wires)]))
    assert {wire.read_reply().status_code for wire in wires for _ in range(20)} == {204}
    assert sorted(re.findall(rb"(?:.*\n){30}", read(server))) == sorted(bodies)
    metrics = server.metrics()
    assert metrics["huffd_archive_syncs_total"] < metrics["huffd_archive_appends_total"] == 640
    assert metrics["huffd_archive_appended_bytes_total"] == sum(map(len, bodies))


def test_clients_that_leave_before_their_reply_tear_nothing(keeper):
    server = keeper("--threads", "2")
    body = numbered(0, 100)
    append(server, body)
    for _ in range(100):
        wire = server.connect()
        wire.send(local(post(SHOP, body)))
        wire.reset()
    wait_until(lambda: server.metrics()["huffd_connections"] == 1)
    assert read(server).replace(body, b"") == b""


def test_a_failed_write_asks_for_another_try(keeper):
    server = keeper(launcher=["prlimit", f"--fsize={64 * KIB}"])
    append(server, b"before\n")
    reply = server.post(SHOP, noise(100 * KIB))
    assert_problem(reply, 507, "archive_failed", "try again")
    wait_until(lambda: "File too large" in server.log())
    append(server, b"after\n")
    assert read(server) == b"before\nafter\n"


def test_a_low_disk_refuses_while_there_is_room_to_seal(keeper, folder):
    own_mounts = ["unshare", "--map-root-user", "--mount", "sh", "-c",
                  'mount -t tmpfs -o size=1M tmpfs "$0" && exec "$@"', folder]
    folder.mkdir()
    if subprocess.run([*own_mounts, "true"], capture_output=True).returncode != 0:
        pytest.skip("this system lets no test mount a small disk")
    server = keeper(launcher=own_mounts)
    body = noise(100 * KIB) + b"\n"
    stored = 0
    while (reply := server.post(SHOP, body)).ok and stored < 12:
        stored += 1
    assert_problem(reply, 507, "archive_failed", "nearly full")
    wait_until_sealed(server)
    assert server.metrics()["huffd_archive_failed_sealings_total"] == 0
    assert read(server) == stored * body != b""


def test_while_sealing_is_behind_senders_are_asked_to_wait(keeper):
    # These few descriptors let 16 journals wait, and the large one keeps the sealer busy.
    server = keeper("--threads", "1", "--archive-level", "9", "--archive-roll-size", "1",
                    launcher=["prlimit", "--nofile=128"])
    append(server, skewed(16 * MIB), "/archives/large")
    stored = 0
    while (reply := server.post(SHOP, b"x")).ok and stored < 1000:
        stored += 1
    assert_problem(reply, 503, "overloaded", "sealed")
    assert reply.headers["Retry-After"] == "1"
    assert read(server) == stored * b"x\n"
    server.kill()


def test_past_the_limit_of_open_archives_senders_are_asked_to_wait(keeper):
    server = keeper("--threads", "1", launcher=["prlimit", "--nofile=128"])
    replies = [server.post(f"/archives/a{n}", b"x") for n in range(100)]
    assert {reply.status_code for reply in replies} == {204, 503}
    assert all((server.get(f"/archives/a{n}").text == "x\n") == reply.ok
               for n, reply in enumerate(replies))


def test_sigterm_seals_and_the_files_are_ordinary(keeper, folder, build_dir):
    server = keeper()
    append(server, text := numbered(0, 5000))
    assert server.drain() == 0
    [file] = [path for path in folder.rglob("*") if path.is_file()]
    assert re.fullmatch(r"shop/\d{4}-\d\d-\d\d/.+-.+-.+\.huff", str(file.relative_to(folder)))
    assert piped([build_dir / "huff", "-dc", file], b"") == text
    assert not any(path.stat().st_mode & stat.S_IRWXO for path in [folder, *folder.rglob("*")])


@pytest.mark.parametrize("flags, stop", [([], signal.SIGTERM), ([], signal.SIGKILL),
                                         (["--drain-timeout", "0s"], signal.SIGTERM)])
def test_a_stop_under_load_loses_no_acknowledged_line(keeper, flags, stop):
    server = keeper("--threads", "2", *flags)
    append(server, b"")

    def send(sender):
        with requests.Session() as http:
            http.trust_env = False
            for count in range(10_000):
                try:
                    assert http.post(server.url + SHOP, b"%d %d" % (sender, count)).ok
                except requests.ConnectionError:
                    break
        return {b"%d %d" % (sender, n) for n in range(count)}

    with ThreadPoolExecutor(8) as threads:
        senders = threads.map(send, range(8))
        wait_until(lambda: server.metrics()["huffd_archive_appends_total"] > 100)
        server.process.send_signal(stop)
    assert server.process.wait() == (0 if stop == signal.SIGTERM else -stop), server.log()[-4000:]
    lines = read(keeper()).splitlines()
    assert len(lines) == len(set(lines)) and set(lines) >= set().union(*senders)


def test_old_journals_are_sealed_and_old_files_removed(keeper, folder):
    server = keeper("--archive-roll-time", "50ms", "--archive-keep", "1s")
    append(server, b"soon gone")
    wait_until_sealed(server)
    assert server.metrics()["huffd_archive_sealings_total"] == 1
    wait_until(lambda: not list(folder.rglob("*.huff")))
