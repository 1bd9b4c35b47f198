"""HTTP itself: routing, framing, keep-alive, pipelining and request IDs."""

import email.utils
import re
import socket
import time

import pytest

from harness.inputs import KIB, skewed
from harness.wire import assert_problem, chunk, head, post

CHUNKED = "Transfer-Encoding: chunked"
GET_ROUTES = ["/", "/healthz", "/readyz", "/metrics", "/stats", "/openapi.json"]


@pytest.mark.parametrize("path", GET_ROUTES + ["/nowhere", "/encode"])
def test_head_is_get_without_the_body(server, path):
    wire = server.connect()
    wire.send(head("HEAD", path) + head("GET", path))
    to_head, to_get = wire.read_head(), wire.read_reply()
    assert to_head.status_code == to_get.status_code
    assert (to_get.status_code == 200) == (path in GET_ROUTES)
    assert to_head.headers.keys() == to_get.headers.keys()
    assert int(to_head.headers["Content-Length"]) > 0


@pytest.mark.parametrize("path", [
    "/nowhere", "/encoder", "/healthz/x", "//encode", "/%FF", "/\xff", "*", "/web/../openapi.json"])
def test_unknown_paths_are_not_found(server, path):
    assert_problem(server.connect().ask(head("GET", path)), 404, "not_found")


@pytest.mark.parametrize("method, path, allowed", [
    ("GET", "/encode", "POST, PUT"),
    ("POST", "/healthz", "GET, HEAD"),
    ("DELETE", "/stats", "GET, HEAD, POST, PUT"),
    ("GET", "/stats/name", "POST, PUT"),
    ("BREW", "/", "GET, HEAD"),
])
def test_wrong_methods_get_the_allowed_ones(server, method, path, allowed):
    reply = server.connect().ask(head(method, path))
    assert_problem(reply, 405, "method_not_allowed", allowed)
    assert reply.headers["Allow"] == allowed


def test_takes_a_target_in_absolute_form(server):
    reply = server.connect().ask(post("http://test:1/encode?format=gzip", b"x"))
    assert reply.headers["Huff-Format"] == "gzip"


def test_answers_pipelined_requests_in_order(server):
    bodies = [skewed(size, size) for size in (10, 0, 5 * KIB, 3, 100 * KIB, 1)]
    wire = server.connect()
    wire.send(b"".join(
        post("/encode", body) + b"\r\n" + head("GET", "/nowhere")
        + head("PUT", "/encode", CHUNKED) + chunk(body) + (chunk(b"") if body else b"")
        for body in bodies))
    for body in bodies:
        expected = server.result("/encode", body)
        assert wire.read_reply().content == expected
        assert wire.read_reply().status_code == 404
        assert wire.read_reply().content == expected


def test_keeps_the_connection_after_an_error_whose_body_has_arrived(server):
    wire = server.connect()
    hidden = head("GET", "/metrics")
    assert wire.ask(post("/decode", hidden)).status_code == 422
    assert wire.ask(post("/nowhere", hidden)).status_code == 404
    assert wire.ask(head("GET", "/healthz", f"Content-Length: {len(hidden)}") + hidden).content
    assert wire.ask(head("GET", "/healthz")).content == b"ok\n"


@pytest.mark.parametrize("version, fields, announced", [
    ("1.1", [], None),
    ("1.1", ["Connection: close"], "close"),
    ("1.0", [], "close"),
    ("1.0", ["Connection: keep-alive"], "keep-alive"),
])
def test_keeps_alive_as_the_client_asks(server, version, fields, announced):
    wire = server.connect()
    request = post("/encode", b"x", *fields, version=version)
    assert wire.ask(request).headers.get("Connection") == announced
    assert wire.ends() if announced == "close" else wire.ask(request).status_code == 200


def malformed_requests():
    def encode(*fields, body=chunk(b"x") + chunk(b""), version="1.1"):
        return head("POST", "/encode", *fields, version=version) + body

    return {
        "other coding": encode("Transfer-Encoding: gzip"),
        "identity coding": encode("Transfer-Encoding: identity"),
        "empty coding": encode("Transfer-Encoding:"),
        "coding before chunked": encode("Transfer-Encoding: gzip, chunked"),
        "coding in its own field": encode("Transfer-Encoding: gzip", CHUNKED),
        "chunked twice": encode(CHUNKED, CHUNKED),
        "chunked, then length": encode(CHUNKED, "Content-Length: 5"),
        "length, then chunked": encode("Content-Length: 5", CHUNKED),
        "other coding, then length": encode("Transfer-Encoding: gzip", "Content-Length: 5"),
        "chunked on 1.0": encode(CHUNKED, version="1.0"),
        "two lengths": encode("Content-Length: 5", "Content-Length: 6"),
        "negative length": encode("Content-Length: -1"),
        "overflowing length": encode(f"Content-Length: {2 ** 64}"),
        "blank before colon": encode("Content-Length : 5"),
        "bad chunk size": encode(CHUNKED, body=b"zz\r\nx\r\n0\r\n\r\n"),
        "overflowing chunk size": encode(CHUNKED, body=b"1" + b"0" * 16 + b"\r\n"),
        "chunk longer than its size": encode(CHUNKED, body=b"1\r\nxyz\r\n0\r\n\r\n"),
        "endless chunk extension": encode(CHUNKED, body=b"1;" + b"x" * 40 * KIB),
        "endless trailers": encode(CHUNKED, body=b"0\r\n" + b"A: b\r\n" * 8 * KIB),
        "line feed in an extension": encode(CHUNKED, body=b'1;a="b\nc"\r\nx\r\n0\r\n\r\n'),
        "line feed in the last extension": encode(CHUNKED, body=b'0;a="\n"\r\n\r\n'),
        "zero byte in an extension": encode(CHUNKED, body=b'1;a="\0"\r\nx\r\n0\r\n\r\n'),
        "unclosed quote": encode(CHUNKED, body=b'1;a="b\r\nx\r\n0\r\n\r\n'),
        "line feed in a trailer": encode(CHUNKED, body=b"0\r\nA: b\n\r\n"),
        "request as a trailer": encode(CHUNKED, body=b"0\r\n"),
        "two hosts": encode("Host: other", CHUNKED),
        "bare line feeds": b"GET /healthz HTTP/1.1\n\n",
        "HTTP/2": b"PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n",
        "TLS": b"\x16\x03\x01\x02\x00\x01\x00\x01\xfc\x03\x03",
    }


@pytest.mark.parametrize("name", malformed_requests())
def test_refuses_bad_framing_and_reads_no_request_after_it(server, name):
    wire = server.connect()
    assert_problem(wire.ask(malformed_requests()[name] + head("GET", "/healthz")),
                   400, "bad_request")
    assert wire.ends()


def test_ignores_chunk_extensions_and_trailers(server):
    body = b'1;a="b"\r\nx\r\n0\r\nX-Request-ID: late\r\nContent-Encoding: gzip\r\n\r\n'
    reply = server.connect().ask(head("POST", "/encode", CHUNKED) + body)
    assert reply.content == server.result("/encode", b"x")
    assert reply.headers["X-Request-ID"] != "late"


@pytest.mark.parametrize("trailer", [
    b"Content-Length: 1", b"Content-Length: x", b"Transfer-Encoding: chunked", b"Connection: (",
    b"Connection: close", b"Host: other"])
def test_no_trailer_has_a_say(server, trailer):
    wire = server.connect()
    reply = wire.ask(head("POST", "/encode", CHUNKED) + chunk(b"x") + b"0\r\n%s\r\n\r\n" % trailer)
    assert reply.content == server.result("/encode", b"x")
    assert wire.ask(head("GET", "/healthz")).status_code == 200


def test_a_host_is_not_needed(server):
    assert server.connect().ask(b"GET /healthz HTTP/1.1\r\n\r\n").status_code == 200


@pytest.mark.parametrize("unfinished", [
    b"POST /enc", post("/encode", b"data")[:-1], head("POST", "/encode", CHUNKED) + chunk(b"x")])
def test_a_request_that_ends_early_is_no_success(server, unfinished):
    wire = server.connect()
    wire.send(unfinished)
    wire.socket.shutdown(socket.SHUT_WR)
    assert_problem(wire.read_reply(), 400, "bad_request", "ended")


@pytest.mark.parametrize("fields", [[], ["A: b"] * 4000], ids=["one field", "many fields"])
def test_the_header_may_have_32_kib_and_no_more(server, fields):
    padding = "x" * (32 * KIB - len(head("GET", "/healthz", *fields, "Pad: ")))
    wire = server.connect()
    assert wire.ask(head("GET", "/healthz", *fields, f"Pad: {padding}")).status_code == 200
    reply = wire.ask(head("GET", "/healthz", *fields, f"Pad: {padding}x"))
    assert_problem(reply, 431, "header_too_large", "32768")
    assert wire.ends()


@pytest.mark.parametrize("offered, echoed", [
    ("Az09._-", True), ("x" * 128, True), ("x" * 129, False), ("a b", False), ('"\xff', False),
    ("", False)])
def test_echoes_only_a_harmless_request_id(server, offered, echoed):
    wire = server.connect()
    first, second = (wire.ask(head("GET", path, f"x-request-id: {offered}")).headers["X-Request-ID"]
                     for path in ("/healthz", "/nowhere"))
    if echoed:
        assert first == second == offered
    else:
        assert first != second and re.fullmatch("[0-9a-f]{32}", first)


def test_a_small_reply_comes_in_one_piece_with_the_date(server):
    wire = server.connect()
    wire.send(post("/encode", b"data"))
    header, body = wire.socket.recv(64 * KIB).split(b"\r\n\r\n", 1)
    assert body == server.result("/encode", b"data")
    date = email.utils.parsedate_to_datetime(re.search("Date: (.*)\r", header.decode())[1])
    assert abs(date.timestamp() - time.time()) < 60
