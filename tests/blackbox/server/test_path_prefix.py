"""--path-prefix."""

import pytest

from harness.wire import assert_problem

GET_ROUTES = ["/", "/healthz", "/readyz", "/metrics", "/stats", "/openapi.json", "/web/app.js"]


@pytest.mark.parametrize("given, prefix", [
    ("/compress", "/compress"), ("api/v1/", "/api/v1"), ("/web", "/web"), ("/stats", "/stats")])
def test_every_route_is_served_with_and_without_it(start, given, prefix):
    server = start("--path-prefix", given)
    for base in (prefix, ""):
        for path in GET_ROUTES:
            assert server.get(base + path, allow_redirects=False).status_code == 200, base + path
        encoded = server.post(f"{base}/encode/a?format=gzip", b"data")
        assert encoded.headers["Content-Disposition"] == 'attachment; filename="a.gz"'
        assert server.curl(f"{base}/decode", "-T", "-", stdin=encoded.content) == b"data"
    assert server.metrics()['huffd_requests_total{route="/encode",status="200"}'] == 2


def test_it_matches_whole_segments_once(start):
    server = start("--path-prefix", "/compress")
    for path in ("/compresshealthz", "/compress/compress/healthz", "/compress//healthz"):
        assert_problem(server.get(path), 404, "not_found", path)
    assert server.get("/compress/encode").headers["Allow"] == "POST, PUT"
    assert server.get("/compress").url == f"{server.url}/compress/"


def test_tokens_guard_the_routes_under_it(start, tmp_path):
    (tmp_path / "tokens").write_text("secret")
    server = start("--path-prefix", "/compress", "--token-file", tmp_path / "tokens")
    assert_problem(server.post("/compress/encode", b"x"), 401, "unauthorized")
