"""--token-file."""

import pytest

from harness.wire import assert_problem, head

GUARDED = [("POST", "/encode"), ("PUT", "/decode/a"), ("GET", "/stats"), ("POST", "/stats")]


@pytest.fixture
def guarded(start, tmp_path):
    (tmp_path / "tokens").write_bytes(b"first-secret\r\n\n  second-secret")
    return start("--token-file", tmp_path / "tokens", "--log-level", "debug")


def test_work_needs_one_of_the_tokens(guarded):
    body = guarded.post("/encode", b"x", headers={"Authorization": "Bearer first-secret"}).content
    for method, path in GUARDED:
        def ask(authorization):
            return guarded.request(method, path, data=body,
                                   headers={"Authorization": authorization})

        assert ask("Bearer first-secret").status_code == 200
        assert ask("bearer  second-secret").status_code == 200
        for wrong in (None, "Bearer", "Bearer first", "Bearer first-secretfirst-secret",
                      "Bearer FIRST-SECRET", "Basic first-secret", "first-secret"):
            reply = ask(wrong)
            assert_problem(reply, 401, "unauthorized")
            assert reply.headers["WWW-Authenticate"].startswith("Bearer")


def test_probes_and_documents_stay_open(guarded):
    for path in ("/healthz", "/readyz", "/metrics", "/openapi.json", "/"):
        assert guarded.get(path).status_code == 200


def test_refuses_before_it_asks_for_the_body(guarded):
    request = head("PUT", "/encode?format=zip", "Content-Length: 9", "Expect: 100-continue")
    assert_problem(guarded.connect().ask(request), 401, "unauthorized")


def test_no_token_or_body_reaches_the_log(guarded):
    for token in ("first-secret", "wrong-secret"):
        guarded.post("/decode", b"body-secret", headers={"Authorization": f"Bearer {token}"})
        guarded.post(f"/encode?access_token={token}", b"body-secret")
    guarded.process.terminate()
    assert guarded.process.wait() == 0
    assert guarded.log().count(" POST ") == 4
    assert "secret" not in guarded.log()
