"""/stats, /metrics and the log."""

import json
import os

import pytest

from harness.inputs import FORMATS, KIB, log_lines, noise, skewed
from harness.server import wait_until
from harness.wire import head, post

NOTHING = {"requests": 0, "original_bytes": 0, "compressed_bytes": 0, "space_saving": None}


def totals_of(pairs):
    original, compressed = (sum(map(len, side)) for side in zip(*pairs))
    return {"requests": len(pairs), "original_bytes": original, "compressed_bytes": compressed,
            "space_saving": pytest.approx(100 * (1 - compressed / original), abs=0.006)}


def test_totals_and_metrics_agree_with_the_real_sizes(start):
    server = start("--threads", "2")
    assert server.get("/stats").json()["encode"] == NOTHING
    native = [(data, server.result("/encode", data)) for data in (skewed(90 * KIB), noise(9), b"")]
    gzip = [(b"abc", server.result("/encode?format=gzip", b"abc"))]
    server.result("/decode", native[0][1])
    server.result("/stats", b"analysis does not count")
    assert server.post("/decode", native[0][1][:-1]).status_code == 422

    stats, metrics = server.get("/stats").json(), server.metrics()
    assert stats["encode"] == totals_of(native + gzip)
    assert stats["decode"] == totals_of(native[:1])
    assert stats["formats"]["gzip"] == {"encode": totals_of(gzip), "decode": NOTHING}
    assert list(stats["formats"]) == FORMATS + ["zstd", "brotli"]
    for format, operations in stats["formats"].items():
        for operation, totals in operations.items():
            for kind in ("original_bytes", "compressed_bytes"):
                series = f'huffd_{kind}_total{{format="{format}",operation="{operation}"}}'
                assert metrics[series] == totals[kind]
    assert metrics['huffd_requests_total{route="/encode",status="200"}'] == 4
    assert metrics['huffd_requests_total{route="/decode",status="422"}'] == 1
    assert metrics['huffd_request_duration_seconds_count{route="/encode"}'] == 4
    assert metrics[f'huffd_build_info{{cpu="{stats["cpu"]}",version="{stats["version"]}"}}'] == 1


def test_process_metrics_agree_with_the_kernel(start):
    server = start()
    metrics = server.metrics()
    assert metrics["process_open_fds"] == server.descriptors()
    assert metrics["process_resident_memory_bytes"] == pytest.approx(server.memory_bytes(), rel=0.3)
    assert metrics["process_cpu_seconds_total"] == pytest.approx(server.cpu_seconds(), abs=0.1)
    assert metrics["process_start_time_seconds"] == pytest.approx(
        os.stat(server.log_path).st_mtime, abs=60)


def test_metrics_hold_no_client_text(server):
    server.get("/zebra")
    server.post("/encode/zebra?format=zebra", b"")
    text = server.get("/metrics").text
    assert "zebra" not in text
    assert 'huffd_requests_total{route="other",status="404"}' in text


def test_analyses_a_body(server):
    analysis = server.post("/stats/name", b"aaaabbbccd").json()
    assert analysis["original_bytes"] == 10
    assert analysis["entropy_bits_per_byte"] == pytest.approx(1.8464, abs=1e-4)
    assert analysis["mean_code_bits"] == pytest.approx(1.9)
    assert [(chr(s["byte"]), s["count"], s["code"]) for s in analysis["symbols"]] == [
        ("a", 4, "0"), ("b", 3, "11"), ("c", 2, "101"), ("d", 1, "100")]
    assert analysis["formats"]["counts"] == {"compressed_bytes": 24, "space_saving": -140.0}


@pytest.mark.parametrize("data", [b"", b"x", skewed(700 * KIB) + noise(70 * KIB)],
                         ids=["empty", "one byte", "large"])
def test_analysis_gives_the_exact_size_of_each_format(server, data):
    formats = server.post("/stats", None, files={"file": data}).json()["formats"]
    assert {format: formats[format]["compressed_bytes"] for format in formats} == {
        format: len(server.result(f"/encode?format={format}", data))
        for format in FORMATS + ["zstd"]}


@pytest.mark.parametrize("level", [0, 1, 6])
def test_analysis_follows_the_level_and_names_the_models(server, level):
    data = log_lines(1200 * KIB) + noise(300 * KIB)
    reply = server.post(f"/stats?level={level}", data)
    assert reply.headers["Huff-Level"] == str(level)
    for format in ("native", "gzip"):
        assert reply.json()["formats"][format]["compressed_bytes"] == len(
            server.result(f"/encode?format={format}&level={level}", data))
    models = reply.json()["models"]
    assert sum(model["original_bytes"] for model in models) == len(data)
    assert models[0]["model"] == {0: "huffman", 1: "matches", 6: "fields"}[level]


def test_analysis_tries_zstd_at_a_level_of_its_own(server):
    data = log_lines(200 * KIB)
    zstd = server.post("/stats?level=1&zstd_level=12", data).json()["formats"]["zstd"]
    expected = server.result("/encode?format=zstd&level=12", data)
    assert (zstd["level"], zstd["compressed_bytes"]) == (12, len(expected))
    assert server.post("/stats?zstd_level=20", data).status_code == 400


def test_logs_one_line_a_request_and_none_for_probes(start):
    server = start()
    server.get("/healthz")
    server.metrics()
    encoded = server.post("/encode", b"data", headers={"X-Request-ID": "mine"}).content
    _, line = wait_until(lambda: "mine" in server.log() and server.log().splitlines())
    assert f" info POST /encode 200 received_bytes=4 sent_bytes={len(encoded)} " in line


def test_json_lines_stay_json_whatever_the_client_sends(start):
    server = start("--log-format", "json", "--log-level", "debug")
    wire = server.connect()
    wire.ask(head("GET", "/healthz"))
    wire.ask(post('/encode/"\\\xff{}%0A', b"data", "X-Request-ID: mine"))
    wire.ask(b"\x00\xff\r\n\r\n")
    wait_until(lambda: server.log().count("\n") == 4)
    greeting, probe, named, junk = map(json.loads, server.log().splitlines())
    assert "listening" in greeting["message"]
    assert (probe["level"], probe["path"]) == ("debug", "/healthz")
    assert (named["path"], named["request_id"]) == ("/encode/%22%5C%FF%7B%7D%0A", "mine")
    assert (junk["status"], junk["error"]) == (400, "bad_request")
