"""--max-size, the spool budgets, the connection cap and memory."""

import resource
import zlib
from concurrent.futures import ThreadPoolExecutor

import pytest

from harness.inputs import FORMATS, KIB, MIB, bomb, noise, skewed
from harness.server import wait_until
from harness.tools import zstd
from harness.wire import assert_problem, chunk, head, post


@pytest.mark.parametrize("limit", [1, 256, 200 * KIB])
def test_decode_takes_back_whatever_encode_gave_at_the_limit(start, limit):
    server = start("--max-size", limit)
    data = (bytes(range(256)) + noise(limit))[:limit]
    for format in FORMATS:
        encoded = server.result(f"/encode?format={format}", data)
        assert server.result(f"/decode?format={format}", encoded) == data
        assert server.post(f"/decode?format={format}", None, files={"f": encoded}).content == data


@pytest.mark.parametrize("path", ["/encode", "/encode?format=counts", "/stats"])
def test_the_limit_counts_the_payload_alone(start, path):
    server = start("--max-size", "1KiB")
    for send in (lambda data: server.post(path, data),
                 lambda data: server.post(path, iter([data[:9], data[9:]])),
                 lambda data: server.post(path, None, files={"file": data})):
        assert send(noise(KIB)).status_code == 200
        assert_problem(send(noise(KIB + 1)), 413, "too_large", "1024 bytes (--max-size)")


@pytest.mark.parametrize("format", FORMATS)
def test_the_limit_holds_for_the_output_of_decode(server, start, format):
    encoded = server.result(f"/encode?format={format}", skewed(100 * KIB + 1))
    reply = start("--max-size", "100KiB").post(f"/decode?format={format}", encoded)
    assert_problem(reply, 413, "too_large", "--max-size")


@pytest.mark.parametrize("path", ["/encode", "/decode", "/stats"])
@pytest.mark.parametrize("content_type", ["text/plain", "multipart/form-data; boundary=b"])
def test_refuses_a_large_content_length_before_the_body(server, path, content_type):
    request = head("PUT", path, f"Content-Length: {2 ** 64 - 1}", f"Content-Type: {content_type}",
                   "Expect: 100-continue")
    assert_problem(server.connect().ask(request), 413, "too_large", "--max-size")


def test_an_early_error_reaches_a_client_that_is_still_sending(start):
    server = start("--max-size", "1MiB")
    assert_problem(server.post("/encode", bytes(64 * MIB)), 413, "too_large")
    assert_problem(server.post("/encode", iter([bytes(MIB)] * 64)), 413, "too_large")
    assert_problem(server.post("/decode", bytes(MIB)), 422, "unknown_format")


def test_a_refused_client_cannot_send_for_ever(start):
    wire = start("--max-size", "1KiB", "--io-timeout", "300ms").connect()
    wire.send(head("POST", "/encode", "Transfer-Encoding: chunked"))
    with pytest.raises(ConnectionError):
        wait_until(lambda: wire.send(chunk(bytes(64 * KIB))))


@pytest.mark.parametrize("format", ["native", "postorder"])
def test_works_from_disk_alone(start, format):
    server = start("--spool-memory", "0")
    for data in (b"", b"x", skewed(MIB)):
        assert server.result("/decode", server.result(f"/encode?format={format}", data)) == data


def test_a_used_up_budget_refuses_work_until_it_is_free_again(start):
    server = start("--spool-memory", "1MiB", "--spool-disk", "8MiB")
    path, data = "/encode?level=1", noise(6 * MIB)  # Its segments take little of the budget.
    holder = server.connect()
    holder.send(post(path, data)[:-1])
    wait_until(lambda: server.spool_bytes("disk") > 5 * MIB)
    refused = server.post(path, data)
    assert_problem(refused, 503, "overloaded", "--spool-disk")
    assert int(refused.headers["Retry-After"]) > 0
    assert holder.ask(data[-1:]).status_code == 200
    wait_until(lambda: server.spool_bytes("disk") == 0)
    assert server.post(path, data).status_code == 200


def test_past_the_connection_cap_only_probes_are_answered(start):
    server = start("--max-connections", "2")
    holders = [server.connect() for _ in range(2)]
    for wire in holders:
        assert wire.ask(post("/encode", b"x")).status_code == 200
    refused = server.post("/encode", bytes(MIB))
    assert_problem(refused, 503, "overloaded", "--max-connections")
    assert int(refused.headers["Retry-After"]) > 0
    for path in ("/healthz", "/readyz", "/metrics"):
        assert server.get(path).status_code == 200
    assert holders[0].ask(post("/encode", b"x")).status_code == 200
    holders[1].close()
    wait_until(lambda: server.post("/encode", b"x").status_code == 200)


@pytest.mark.parametrize("opening", [b"", b"GET /heal", post("/encode", b"data")[:-1]])
def test_healthz_answers_however_many_sockets_pile_up(start, opening):
    server = start("--threads", "2", "--header-timeout", "5m", "--io-timeout", "5m",
                   launcher=["prlimit", "--nofile=128"])
    for _ in range(300):
        server.connect().send(opening)
    assert server.get("/healthz").status_code == 200
    assert "lowers --max-connections" in server.log()


def test_healthz_answers_in_the_middle_of_a_long_expansion(start):
    server = start("--threads", "1")
    wire = server.connect()
    wire.send(post("/decode?format=counts", bomb(512 * MIB)))
    # The same thread answers these scrapes, so they see a part-filled spool only if it yields.
    wait_until(lambda: 0 < server.spool_bytes("disk") < 500 * MIB)
    assert wire.read_head().headers["Content-Length"] == str(512 * MIB)


@pytest.mark.parametrize("path", ["/encode", "/stats", "/decode"])
def test_an_unfinished_segment_counts_against_the_budget(start, path):
    server = start()
    body = noise(900 * KIB)
    body = server.result("/encode", body) if path == "/decode" else body
    wait_until(lambda: server.spool_bytes("memory") == 0)
    wire = server.connect()
    wire.send(post(path, body)[:-100])
    wait_until(lambda: server.spool_bytes("memory") > 800 * KIB)
    assert wire.ask(body[-100:]).status_code == 200


@pytest.mark.memory
@pytest.mark.parametrize("format", ["native", "postorder"])
def test_memory_stays_flat_for_a_large_round_trip(start, format):
    server = start()
    data = skewed(MIB) * 160
    assert server.result("/decode", server.result(f"/encode?format={format}", data)) == data
    assert server.peak_memory_bytes() < 64 * MIB


@pytest.mark.memory
def test_idle_connections_are_cheap(start):
    _, most = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (most, most))
    server = start()
    before = server.memory_bytes()
    request = post("/encode", skewed(100 * KIB), "Content-Type: " + "x" * 30 * KIB)
    for _ in range(1000):
        assert server.connect().ask(request).status_code == 200
    assert server.memory_bytes() - before < 32 * MIB


def test_each_of_many_clients_gets_its_own_bytes_or_a_503(start):
    server = start("--threads", "3", "--spool-memory", "4MiB", "--spool-disk", "24MiB")

    def upload(seed):
        data = skewed(2 * MIB, seed)
        with server.connect() as wire:
            reply = wire.ask(post("/encode?format=gzip", data))
        if reply.status_code == 200:
            assert zlib.decompress(reply.content, wbits=31) == data
        else:
            assert_problem(reply, 503, "overloaded")
        return reply.status_code

    with ThreadPoolExecutor(40) as clients:
        assert 200 in list(clients.map(upload, range(40)))


@pytest.mark.parametrize("path", ["/decode", "/encode?from=auto"])
def test_millions_of_empty_native_streams_are_refused(server, path):
    body = zstd(server.result("/encode", b"") * 100_000) * 250
    reply = server.post(path, body, headers={"Content-Encoding": "zstd"})
    assert_problem(reply, 413, "too_large")
    assert "--max" not in reply.json()["detail"]
