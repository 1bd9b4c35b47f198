"""--token-file."""

import subprocess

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


def test_only_a_token_shows_the_metrics_that_name_clients_and_dictionaries(start, tmp_path):
    (tmp_path / "tokens").write_text("secret # billing\n")
    (tmp_path / "orders.dict").write_text("any")
    server = start("--token-file", tmp_path / "tokens", "--dictionary-dir", tmp_path)
    for authorization in (None, "Bearer", "Bearer wrong", "secret"):
        text = server.get("/metrics", headers={"Authorization": authorization}).text
        assert "huffd_requests_total" in text and "process_cpu_seconds_total" in text
        assert "billing" not in text and "orders" not in text
    text = server.get("/metrics", headers={"Authorization": "Bearer secret"}).text
    assert "huffd_requests_total" in text and 'huffd_dictionary_info{dictionary="orders"' in text
    assert 'huffd_client_requests_total{client="billing"} 0' in text


@pytest.mark.parametrize("content, cause", [
    *(("secret\n".encode(code), "UTF-16") for code in ("utf-16", "utf-16-le", "utf-16-be")),
    (b"one\rtwo\r", "carriage return"), (b"# comment\rone\r", "carriage return")])
def test_a_file_in_another_encoding_names_the_cause(build_dir, tmp_path, content, cause):
    (tmp_path / "tokens").write_bytes(content)
    ended = subprocess.run([build_dir / "huffd", "--port=0", "--token-file", tmp_path / "tokens"],
                           capture_output=True, text=True, timeout=30)
    assert ended.returncode == 1 and cause in ended.stderr
