"""Every way in which a client may send a body."""

import json
import socket
import time

import pytest

from harness.inputs import KIB, MIB, noise, skewed
from harness.wire import assert_problem, chunk, head, post

DATA = skewed(2 * MIB) + b"\r\n--\r\n\0" + noise(KIB)
MULTIPART = "Content-Type: multipart/form-data; boundary=b"


@pytest.fixture
def file(tmp_path):
    (tmp_path / "data.bin").write_bytes(DATA)
    return tmp_path / "data.bin"


@pytest.mark.parametrize("path, arguments, named", [
    ("/encode", ["-T", "{}"], False),
    ("/encode/", ["-T", "{}"], True),
    ("/encode", ["-T", "-"], False),
    ("/encode", ["--data-binary", "@{}"], False),
    ("/encode", ["--http1.0", "--data-binary", "@{}"], False),
    ("/encode", ["--http2", "--data-binary", "@{}"], False),
    ("/encode", ["-F", "file=@{}"], True),
    ("/encode", ["-F", "file=@{}", "-H", "Transfer-Encoding: chunked"], True),
    ("/encode", ["-F", "field=<{}"], False),
])
def test_curl_gets_the_same_bytes_whichever_way_it_sends(server, file, path, arguments, named):
    headers = file.with_suffix(".headers")
    encoded = server.curl(path, "-D", headers, *(word.format(file) for word in arguments),
                          stdin=DATA)
    assert encoded == server.result("/encode", DATA)
    assert ('filename="data.bin.huff"' in headers.read_text()) == named


def test_decodes_a_multipart_upload(server):
    reply = server.post("/decode", None, files={"f": ("é.gz", server.result("/encode", DATA))})
    assert reply.content == DATA
    assert reply.headers["Content-Disposition"].endswith("filename*=UTF-8''%C3%A9")


@pytest.mark.parametrize("body, mentions", [
    (b"", "query"),
    (b"--b--\r\n", "query"),
    (b"--b\r\n\r\ndata\r\n--b\r\n\r\ngzip\r\n--b--\r\n", "query"),
    (b"--b\r\n\r\ndata", "closing boundary"),
])
def test_refuses_multipart_without_exactly_one_whole_part(server, body, mentions):
    reply = server.connect().ask(post("/encode", body, MULTIPART))
    assert_problem(reply, 400, "bad_request", mentions)


@pytest.mark.parametrize("content_type", [
    "application/json", "application/x-www-form-urlencoded", "multipart/mixed; boundary=b", "\xff"])
def test_other_content_types_are_opaque(server, content_type):
    body = b"--b\r\n\r\na=%20\r\n--b--"
    reply = server.connect().ask(post("/encode", body, f"Content-Type: {content_type}"))
    assert server.result("/decode", reply.content) == body


@pytest.mark.parametrize("coding", ["compress", "xz", "gzip, gzip", "gzip, zstd"])
def test_refuses_other_content_encodings(server, coding):
    wire = server.connect()
    assert wire.ask(post("/encode", b"x", "Content-Encoding: Identity")).status_code == 200
    reply = wire.ask(post("/decode", b"x", f"Content-Encoding: {coding}"))
    assert_problem(reply, 415, "unsupported_encoding", coding)
    assert "gzip" in reply.headers["Accept-Encoding"]


@pytest.mark.parametrize("path", ["/encode", "/decode", "/stats"])
def test_refuses_the_tail_of_a_resumed_upload(server, file, path):
    reply = server.curl(path, "--no-fail", "-C", "60000", "-T", file)
    assert json.loads(reply)["status"] == 400 and b"Content-Range" in reply


def test_a_post_without_a_length_has_an_empty_body(server):
    assert server.connect().ask(head("POST", "/encode")).content == server.result("/encode", b"")


@pytest.mark.parametrize("body", [b"", b"hello"])
def test_takes_a_chunked_request_byte_by_byte(server, body):
    wire = server.connect()
    chunks = b"".join(chunk(bytes([byte])) for byte in body) + chunk(b"")
    for byte in head("POST", "/encode", "Transfer-Encoding: chunked") + chunks:
        wire.send(bytes([byte]))
        time.sleep(0.001)
    assert wire.read_reply().content == server.result("/encode", body)


def test_says_continue_before_the_body_is_sent(server):
    wire = server.connect()
    wire.send(head("PUT", "/encode", "Content-Length: 4", "Expect: 100-Continue"))
    assert wire.read_head().status_code == 100
    assert wire.ask(b"data").status_code == 200


def test_gives_the_final_error_instead_of_continue(server):
    request = head("PUT", "/encode?format=zip", "Content-Length: 4", "Expect: 100-continue")
    reply = server.connect().ask(request)
    assert_problem(reply, 400, "bad_parameter")
    assert reply.headers["Connection"] == "close"


def test_never_says_continue_to_http_1_0(server):
    request = post("/encode", b"data", "Expect: 100-continue", version="1.0")
    assert server.connect().ask(request).status_code == 200


def test_is_silent_until_the_last_byte_has_arrived(server):
    wire = server.connect()
    request = post("/encode", noise(20 * MIB))
    wire.send(request[:-1])
    assert not wire.has_news(within=0.2)
    assert wire.ask(request[-1:]).status_code == 200


def test_answers_a_client_that_has_closed_its_sending_side(server):
    wire = server.connect()
    wire.send(post("/encode", DATA))
    wire.socket.shutdown(socket.SHUT_WR)
    assert wire.read_reply().content == server.result("/encode", DATA)
    assert wire.ends()
