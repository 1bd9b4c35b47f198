"""Who a request is from: named tokens, their reloading, usage, proxies and traces."""

import json
import signal
import uuid

import pytest

from harness.inputs import KIB, log_lines
from harness.server import wait_until
from harness.wire import assert_problem, head, post

TOKENS = "# billing\nsecret-1 # shop\nsecret-2\t#shop\r\nsecret#3\n  # secret-4 # former\n"
TRACE_ID = "4bf92f3577b34da6a3ce929d0e0e4736"


@pytest.fixture
def guarded(start, token_file):
    return start("--token-file", token_file, "--log-format", "json")


def ask(server, token, path="/encode", body=b"12345"):
    return server.post(path, body, headers={"Authorization": f"Bearer {token}"})


def hang_up(server):
    """Returns the line with the outcome."""
    def outcomes():
        return [line for line in server.log().splitlines() if "--token-file" in line]

    before = len(outcomes())
    server.process.send_signal(signal.SIGHUP)
    return wait_until(lambda: outcomes()[before:])[0]


def line_of(server, *fields):
    """Makes a request with these fields, and returns its line of the log."""
    name = uuid.uuid4().hex
    server.connect().ask(head("GET", "/stats", f"X-Request-ID: {name}", *fields))
    return wait_until(lambda: [line for line in server.log().splitlines() if name in line])[0]


def test_neither_a_comment_nor_a_name_is_a_token(guarded):
    for token in ("secret-1", "secret-2", "secret#3"):
        assert ask(guarded, token).status_code == 200
    for token in ("# billing", "billing", "#", "shop", "secret-1 # shop", "secret", "secret-4"):
        assert_problem(ask(guarded, token), 401, "unauthorized")


def test_counts_usage_by_name(guarded):
    def usage(name):
        return [guarded.metrics("secret-1")[f'huffd_client_{series}_total{{client="{name}"}}']
                for series in ("requests", "original_bytes")]

    assert usage("shop") == usage("unnamed") == [0, 0]
    encoded = ask(guarded, "secret-1", body=bytes(1000)).content
    ask(guarded, "secret-2", "/decode", encoded)
    ask(guarded, "secret-2", "/decode", encoded[:-1])
    ask(guarded, "secret#3", "/stats")
    ask(guarded, "secret-wrong")
    assert (usage("shop"), usage("unnamed")) == ([3, 2000], [1, 5])
    assert "secret" not in guarded.get("/metrics").text


def test_the_log_names_the_client(guarded):
    def name(token):
        return json.loads(line_of(guarded, f"Authorization: Bearer {token}")).get("client_name")

    assert [name("secret-1"), name("secret#3"), name("secret-wrong")] == ["shop", "unnamed", None]
    assert "secret" not in guarded.log()


def test_sighup_replaces_the_tokens_and_spares_an_upload(guarded, token_file):
    wire = guarded.connect()
    request = post("/encode?level=3", log_lines(600 * KIB), "Authorization: Bearer secret-1")
    wire.send(request[:-1])
    wait_until(lambda: guarded.metrics()["huffd_requests_in_flight"] == 1)
    token_file.write_text("secret-5 # newcomer\n")
    assert "reloaded" in hang_up(guarded)
    assert wire.ask(request[-1:]).status_code == 200
    assert wire.ask(post("/encode", b"x", "Authorization: Bearer secret-1")).status_code == 401
    assert ask(guarded, "secret-5").status_code == 200
    assert guarded.metrics("secret-5")['huffd_client_requests_total{client="newcomer"}'] == 1


@pytest.mark.parametrize("content, cause", [
    (None, "No such file"), ("", "empty"), ("# billing\n", "empty"),
    ("# billing\nsecr", "half written"), ("secret-1 # sh", "half written"),
    ("secr\n\0\0\0\n", "line 2"), ("secr # two secret words\n", "line 1"),
    (f"secr # {'n' * 65}\n", "line 1"), ("secr # a\nsecr # b\n", "another name")])
def test_a_bad_file_at_sighup_changes_nothing(guarded, token_file, content, cause):
    token_file.unlink()
    if content is not None:
        token_file.write_text(content)
    outcome = json.loads(hang_up(guarded))
    assert outcome["level"] == "error" and cause in outcome["message"]
    assert [ask(guarded, token).status_code for token in ("secret-2", "secr", "")] == [
        200, 401, 401]
    assert "secr" not in guarded.log()


def test_a_file_that_never_ends_its_last_line_reloads_unless_it_is_cut(start, token_file):
    token_file.write_text("secret-1")
    server = start("--token-file", token_file)
    token_file.write_text("secr")
    assert "half written" in hang_up(server)
    token_file.write_text("secret-2")
    assert "reloaded" in hang_up(server)
    assert " client_name=unnamed" in line_of(server, "Authorization: Bearer secret-2")


def test_sighup_without_files_is_only_logged(start):
    server = start()
    server.process.send_signal(signal.SIGHUP)
    wait_until(lambda: "SIGHUP" in server.log())
    assert server.post("/encode", b"x").status_code == 200


def test_only_a_trusted_proxy_names_the_client(start):
    fields = ["X-Forwarded-For: 192.0.2.1, 198.51.100.7", "X-Forwarded-For: 10.1.2.3"]
    for flags, client in [([], "127.0.0.1"), (["10.0.0.0/8"], "127.0.0.1"),
                          (["127.0.0.1"], "10.1.2.3"),
                          (["127.0.0.0/8", "10.0.0.0/8"], "198.51.100.7")]:
        server = start(*(f"--trusted-proxy={flag}" for flag in flags))
        assert f" client={client} " in line_of(server, *fields)


def test_a_valid_traceparent_reaches_the_log(guarded):
    line = line_of(guarded, f"Traceparent: 00-{TRACE_ID}-00f067aa0ba902b7-01")
    assert json.loads(line)["trace_id"] == TRACE_ID
    assert "trace_id" not in line_of(guarded, f'traceparent: 00-{TRACE_ID}-" -01')
