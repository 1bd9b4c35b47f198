"""/train, --dictionary-dir, and coding with its dictionaries."""

import json
import os
import random
import signal
import subprocess

import pytest

from harness.inputs import KIB, MIB, log_lines, noise
from harness.server import wait_until
from harness.tools import zstd
from harness.wire import assert_problem, chunk, head


def events(count, seed=0):
    generator = random.Random(seed)
    return [json.dumps({"event": generator.choice(["page_view", "add_to_cart", "checkout"]),
                        "customer": generator.randrange(10**6), "currency": "EUR",
                        "agent": "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36"}).encode()
            for _ in range(count)]


SAMPLES = b"\n".join(events(1000))
[EVENT] = events(1, seed=1)
BASE = noise(300 * KIB)
NEXT_VERSION = BASE[100 * KIB:] + b"news" + BASE[:100 * KIB]


@pytest.fixture(scope="module")
def trained(server):
    return server.result("/train?size=4KiB", SAMPLES)


@pytest.fixture
def folder(tmp_path, trained):
    path = tmp_path / "dictionaries"
    path.mkdir()
    (path / "events.dict").write_bytes(trained)
    (path / "base.dict").write_bytes(BASE)
    return path


@pytest.fixture
def keeper(start, folder):
    return start("--dictionary-dir", str(folder))


def reload(server):
    """Returns what the log says about it."""
    before = len(server.log())
    server.process.send_signal(signal.SIGHUP)
    wait_until(lambda: " --dictionary-dir /" in server.log()[before:])
    return server.log()[before:]


def names(server):
    return [entry["name"] for entry in server.get("/dictionaries").json()["dictionaries"]]


def test_training_is_repeatable_and_keeps_to_its_size(server, trained):
    assert trained.startswith(b"\x37\xa4\x30\xec") and KIB < len(trained) <= 4 * KIB
    in_parts = iter([SAMPLES[:999], SAMPLES[999:], b"\n\n"])
    assert server.result("/train?size=4096", in_parts) == trained


@pytest.mark.parametrize("query, body, words", [
    ("", b"", "too few samples"), ("", b"one\ntwo\n", "2, with one sample a line"),
    ("", b"x" * MIB, "too few samples"), ("", b"a\n" * 7, "more or longer"),
    ("size=0", SAMPLES, "256 bytes to 4MiB"), ("size=1GiB", SAMPLES, "256 bytes to 4MiB"),
    ("size=big", SAMPLES, "64KiB")], ids=range(7))
def test_training_says_what_it_lacks(server, query, body, words):
    assert_problem(server.post(f"/train?{query}", body), 400, "bad_parameter", words)


@pytest.mark.memory
def test_training_on_many_samples_has_bounded_memory(start):
    server = start()
    assert server.result("/train?size=4KiB", iter([log_lines(MIB) + b"\n"] * 100))
    assert server.peak_memory_bytes() < 80 * MIB


@pytest.mark.parametrize("format", ["native", "zstd"])
def test_another_replica_finds_the_dictionary_by_its_id(keeper, start, server, folder, format):
    reply = keeper.post(f"/encode?dictionary=events&format={format}", EVENT)
    assert reply.headers["Huff-Dictionary"] == "events"
    assert len(reply.content) < len(keeper.result(f"/encode?format={format}", EVENT)) / 2
    replica = start("--dictionary-dir", str(folder))
    for query in ("", "dictionary=events"):
        back = replica.post(f"/decode?{query}", reply.content)
        assert (back.content, back.headers["Huff-Dictionary"]) == (EVENT, "events")
    assert zstd(replica.result("/encode?from=auto&format=zstd", reply.content), "-d") == EVENT

    its_id = str(keeper.get("/dictionaries").json()["dictionaries"][1]["id"])
    assert_problem(server.post("/decode", reply.content), 422, "unknown_dictionary", its_id)
    assert_problem(keeper.post("/decode?dictionary=base", reply.content), 422,
                   "unknown_dictionary", its_id)
    assert "Huff-Dictionary" not in keeper.post("/decode", keeper.result("/encode", EVENT)).headers


@pytest.mark.parametrize("level", [1, 3, 19])
def test_the_zstd_tool_shares_both_kinds(keeper, folder, level):
    for name, flag, data in [("events", "-D", EVENT), ("base", "--patch-from", NEXT_VERSION)]:
        flags = [flag, folder / f"{name}.dict"]
        ours = keeper.result(f"/encode?format=zstd&level={level}&dictionary={name}", data)
        assert len(ours) < KIB and zstd(ours, "-d", *flags) == data
        theirs = zstd(data, f"--stream-size={len(data)}", *flags)
        assert keeper.result(f"/decode?dictionary={name}", theirs) == data
    assert_problem(keeper.post("/decode", ours), 422, "corrupt", "needs a dictionary")
    assert_problem(keeper.post("/decode?dictionary=events", ours), 422, "corrupt", "another")


def test_a_base_beyond_the_browsers_window_works_with_zstd(start, tmp_path):
    base = noise(9 * MIB)
    (tmp_path / "large.dict").write_bytes(base)
    server = start("--dictionary-dir", str(tmp_path))
    data = base[5 * MIB:] + b"news" + base[:5 * MIB]
    patch = server.result("/encode?format=zstd&dictionary=large", data)
    assert len(patch) < 9 * KIB
    assert zstd(patch, "-d", "--patch-from", tmp_path / "large.dict") == data
    assert server.result("/decode?dictionary=large", patch) == data


def test_a_zstd_patch_reaches_its_base_from_an_upload_that_has_grown(start, tmp_path):
    base = noise(7 * MIB)
    (tmp_path / "old.dict").write_bytes(base)
    server = start("--dictionary-dir", str(tmp_path))
    data = bytes(3 * MIB) + base
    patch = server.result("/encode?format=zstd&dictionary=old", data)
    assert len(patch) < 9 * KIB
    assert server.result("/decode?dictionary=old", patch) == data


def test_refuses_what_cannot_take_a_dictionary(keeper):
    for query, words in [("format=gzip&dictionary=base", "native and zstd"),
                         ("level=0&dictionary=base", "level 0"), ("dictionary=", "unknown"),
                         ("dictionary=Base", "GET /dictionaries"),
                         ("dictionary=../dictionaries/base", "unknown dictionary")]:
        assert_problem(keeper.post(f"/encode?{query}", EVENT), 400, "bad_parameter", words)


def test_lists_and_serves_the_files(keeper, trained):
    listed = keeper.get("/dictionaries").json()["dictionaries"]
    assert listed[1] == {"name": "events", "id": int.from_bytes(trained[4:8], "little"),
                         "size_bytes": len(trained)}
    reply = keeper.get("/dictionaries/base")
    assert reply.content == BASE
    known = {"If-None-Match": f'"other", W/{reply.headers["ETag"]}'}
    again = keeper.get("/dictionaries/base", headers=known)
    assert (again.status_code, again.headers["ETag"]) == (304, reply.headers["ETag"])
    assert keeper.get("/dictionaries/events", headers=known).content == trained
    for name in ("none", "base.dict", "..%2Fdictionaries%2Fbase", "%00"):
        assert_problem(keeper.get(f"/dictionaries/{name}"), 404, "not_found")


def test_the_routes_need_a_token(start, folder, tmp_path):
    (tmp_path / "tokens").write_text("secret\n")
    server = start("--dictionary-dir", str(folder), "--token-file", str(tmp_path / "tokens"))
    for reply in (server.post("/train", SAMPLES), server.get("/dictionaries"),
                  server.get("/dictionaries/base")):
        assert_problem(reply, 401, "unauthorized")


def test_reads_a_kubernetes_volume_and_nothing_outside(start, folder, tmp_path):
    (folder / "..2026_01_05").mkdir()
    (folder / "..2026_01_05/orders.dict").write_bytes(b"orders")
    (folder / "..data").symlink_to("..2026_01_05")
    (folder / "orders.dict").symlink_to("..data/orders.dict")
    (folder / "alias.dict").symlink_to("base.dict")
    (tmp_path / "private").write_bytes(b"private")
    (folder / "outside.dict").symlink_to("../private")
    (folder / "folder.dict").mkdir()
    (folder / ".hidden.dict").write_bytes(b"")
    (folder / "notes.txt").write_bytes(b"")
    server = start("--dictionary-dir", str(folder))
    assert names(server) == ["alias", "base", "events", "orders"]
    assert "outside.dict' is left out" in server.log()


def test_a_reload_spares_requests_under_way_and_warns_of_lost_data(keeper, folder):
    expected = keeper.result("/encode?dictionary=base", NEXT_VERSION)
    wire = keeper.connect()
    wire.send(head("PUT", "/encode?dictionary=base", "Transfer-Encoding: chunked",
                   "Expect: 100-continue"))
    assert wire.read_head().status_code == 100
    (folder / "base.dict").write_bytes(b"another")
    (folder / "events.dict").rename(folder / "renamed.dict")
    said = reload(keeper)
    assert "'base' with ID" in said and "was replaced" in said and "'events'" not in said
    assert names(keeper) == ["base", "renamed"]
    assert wire.ask(chunk(NEXT_VERSION) + chunk(b"")).content == expected
    assert_problem(keeper.post("/decode", expected), 422, "unknown_dictionary")
    (folder / "renamed.dict").unlink()
    assert "was removed" in reload(keeper)


@pytest.mark.parametrize("name", ["events", "renamed"])
def test_a_reload_never_swaps_the_bytes_behind_an_id(keeper, folder, trained, name):
    encoded = keeper.result("/encode?dictionary=events", EVENT)
    (folder / "events.dict").unlink()
    (folder / f"{name}.dict").write_bytes(trained[:len(trained) // 2])
    assert "half written" in reload(keeper)
    assert keeper.metrics()["huffd_reload_failures_total"] == 1
    assert keeper.get("/dictionaries/events").content == trained
    assert keeper.result("/decode", encoded) == EVENT


def test_the_metrics_list_the_dictionaries_that_are_loaded_now(keeper, folder):
    (folder / "base.dict").unlink()
    (folder / "events.dict").rename(folder / os.fsdecode(b'a"\xff.dict'))
    reload(keeper)
    [listed] = keeper.get("/dictionaries").json()["dictionaries"]
    assert [series for series in keeper.metrics() if "dictionary" in series] == [
        f'huffd_dictionary_info{{dictionary="a%22%FF",id="{listed["id"]}"}}']


@pytest.mark.memory
def test_an_open_upload_keeps_only_its_own_dictionary_across_reloads(keeper, folder):
    before = keeper.memory_bytes()
    for version in range(4):
        (folder / "large.dict").write_bytes(bytes([version]) * 24 * MIB)
        reload(keeper)
        wire = keeper.connect()
        wire.send(head("PUT", "/encode?dictionary=events", "Content-Length: 9",
                       "Expect: 100-continue"))
        assert wire.read_head().status_code == 100
    wait_until(lambda: keeper.memory_bytes() < before + 36 * MIB)


@pytest.mark.parametrize("words", ["is empty", "but other bytes"])
def test_a_bad_folder_stops_a_start_and_changes_no_running_server(keeper, folder, trained,
                                                                  build_dir, words):
    (folder / "new.dict").write_bytes(b"" if words == "is empty" else trained[:-1] + b"\xff")
    assert words in reload(keeper)
    assert names(keeper) == ["base", "events"]
    ended = subprocess.run([build_dir / "huffd", "--port", "0", "--dictionary-dir", folder],
                           capture_output=True, text=True, timeout=30)
    assert ended.returncode != 0 and words in ended.stderr and ended.stderr.count("\n") == 1
