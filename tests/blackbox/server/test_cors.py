"""--cors-origin on the wire. tests/web has it in a browser."""

import pytest

from harness.wire import assert_problem, head

ORIGIN = "https://app.example"


def preflight(server, origin, path="/encode"):
    return server.request("OPTIONS", path, headers={
        "Origin": origin, "Access-Control-Request-Method": "PUT",
        "Access-Control-Request-Headers": "authorization,content-encoding"})


@pytest.fixture
def guarded(start, tmp_path):
    (tmp_path / "tokens").write_text("secret")
    return start("--token-file", tmp_path / "tokens", "--cors-origin", "HTTPS://App.Example:443/",
                 "--cors-origin", "http://[::1]:3000")


def test_no_origin_is_allowed_by_default(server):
    assert_problem(preflight(server, ORIGIN), 405, "method_not_allowed", "--cors-origin")
    reply = server.post("/encode", b"x", headers={"Origin": ORIGIN})
    assert not [name for name in reply.headers if name.startswith("Access-Control")]


@pytest.mark.parametrize("origin", [ORIGIN, "http://[::1]:3000"])
def test_a_preflight_needs_no_token(guarded, origin):
    reply = preflight(guarded, origin, "/encode/name?level=3")
    assert reply.status_code == 204 and "Content-Length" not in reply.headers
    assert reply.headers["Access-Control-Allow-Origin"] == origin
    assert reply.headers["Access-Control-Allow-Methods"] == "POST, PUT"
    assert reply.headers["Access-Control-Allow-Headers"] == "authorization,content-encoding"


def test_a_page_may_read_every_header_and_every_error(guarded):
    reply = guarded.post("/encode/a", b"x",
                         headers={"Origin": ORIGIN, "Authorization": "Bearer secret"})
    exposed = set(reply.headers["Access-Control-Expose-Headers"].split(", "))
    assert {name for name in reply.headers if name.startswith("Huff-")} < exposed
    assert {"Content-Disposition", "X-Request-ID", "Retry-After"} < exposed
    refused = guarded.post("/encode", b"x", headers={"Origin": ORIGIN})
    assert (refused.status_code, refused.headers["Access-Control-Allow-Origin"]) == (401, ORIGIN)


@pytest.mark.parametrize("origin", [
    "http://app.example", "https://app.example:8443", "https://app.example.test", "null", "*"])
def test_other_origins_get_nothing(guarded, origin):
    for reply in (preflight(guarded, origin), guarded.get("/healthz", headers={"Origin": origin})):
        assert "Access-Control-Allow-Origin" not in reply.headers
        assert reply.headers["Vary"] == "Origin"


def test_a_preflight_does_no_work(guarded):
    asking = [f"Origin: {ORIGIN}", "Access-Control-Request-Method: GET"]
    wire = guarded.connect()
    assert wire.ask(head("OPTIONS", "/stats", *asking)).status_code == 204
    assert wire.ask(head("GET", "/stats", *asking)).status_code == 401
    assert wire.ask(head("OPTIONS", "/nowhere", *asking)).status_code == 404


def test_the_errors_that_the_manual_says_a_page_cannot_read(guarded):
    assert preflight(guarded, ORIGIN, "/nowhere").status_code == 404
    assert "PUT" not in preflight(guarded, ORIGIN, "/healthz").headers[
        "Access-Control-Allow-Methods"]
    reply = guarded.connect().ask(head("PUT", "/encode", "A: " + "a" * 40000, f"Origin: {ORIGIN}"))
    assert reply.status_code == 431 and "Access-Control-Allow-Origin" not in reply.headers


def test_the_variable_lists_origins_and_a_star_allows_all(start):
    listed = start(env={"HUFFD_CORS_ORIGIN": f"http://localhost:3000, {ORIGIN}"})
    assert preflight(listed, ORIGIN).headers["Access-Control-Allow-Origin"] == ORIGIN
    reply = preflight(start("--cors-origin", "*"), ORIGIN)
    assert reply.headers["Access-Control-Allow-Origin"] == "*"
    assert "Access-Control-Allow-Credentials" not in reply.headers
