"""Who may read and append: by the token file, or without one."""

import signal
import subprocess

import pytest

from harness.archives import SHOP, append, read
from harness.server import clean_environment, wait_until
from harness.wire import assert_problem

TOKENS = """# As release 0.3 had it, which grants nothing: read=*
bare
named # read
with#mark # billing
writer # shipper append=shop,web-*
reader\t#\tviewer\tread=web-*,db
admin # read=* append=*
"""


def bearer(token):
    return {"Authorization": f"Bearer {token}"}


@pytest.fixture
def guarded(keeper, token_file):
    server = keeper("--token-file", token_file)
    for name in ("shop", "web-1", "secret"):
        append(server, b"x", f"/archives/{name}", **bearer("admin"))
    return server


@pytest.mark.parametrize("token, readable, writable", [
    ("bare", [], []), ("named", [], []), ("with#mark", [], []),
    ("writer", [], ["shop", "web-1"]), ("reader", ["web-1"], []),
    ("admin", ["secret", "shop", "web-1"], ["secret", "shop", "shop2", "Shop", "web", "web-1"])])
def test_a_token_has_just_the_rights_of_its_line(guarded, token, readable, writable):
    guarded.http.headers.update(bearer(token))
    assert guarded.post("/encode", b"x").ok
    assert [one["name"] for one in guarded.get("/archives").json()["archives"]] == readable
    for name in ("secret", "shop", "web-1"):
        assert guarded.get(f"/archives/{name}").status_code == (200 if name in readable else 403)
    for name in ("secret", "shop", "shop2", "Shop", "web", "web-1"):
        status = guarded.post(f"/archives/{name}", b"y").status_code
        assert status == (204 if name in writable else 403)


def test_refusals_and_metrics_tell_no_name(guarded):
    assert_problem(guarded.get("/archives"), 401, "unauthorized")
    for method in ("GET", "POST"):
        present, absent = (guarded.request(method, f"/archives/{name}", headers=bearer("writer"))
                           for name in ("secret", "absent"))
        assert_problem(present, 403, "forbidden")
        assert present.text.replace("secret", "absent") == absent.text
    for path in ("/metrics", "/stats"):
        assert "secret" not in guarded.get(path, headers=bearer("writer")).text


def test_a_reload_changes_rights(guarded, token_file):
    token_file.write_text("writer # shipper read=shop\n")
    guarded.process.send_signal(signal.SIGHUP)
    guarded.http.headers.update(bearer("writer"))
    wait_until(lambda: guarded.get(SHOP).ok)
    assert_problem(guarded.post(SHOP, b"y"), 403, "forbidden")


def test_with_tokens_any_host_is_served(guarded):
    append(guarded, b"y", Host="logs.example", Origin="https://logs.example", **bearer("writer"))


def failed_start(build_dir, *flags):
    result = subprocess.run([build_dir / "huffd", "--port", "0", *flags], env=clean_environment(),
                            capture_output=True, text=True, timeout=10)
    assert result.returncode != 0
    return result.stderr


@pytest.mark.parametrize("words", [
    "a write=shop", "a read=", "a read=*-web", "a read=a,,b", "a read=../b", "a read=a read=b",
    "a b", "read=a a", "a read=a\nsecret # a read=b"])
def test_a_bad_right_stops_the_start(build_dir, token_file, words):
    token_file.write_text(f"secret # {words}\n")
    message = failed_start(build_dir, "--token-file", token_file)
    assert ": line " in message and "secret" not in message


def test_without_tokens_the_host_must_be_loopback(build_dir, folder):
    # An address for documentation, which no machine has: nothing listens even if the guard fails.
    assert "--token-file" in failed_start(build_dir, "--archive-dir", folder, "--host", "192.0.2.1")
    assert not folder.exists()


def test_an_unusable_folder_stops_the_start(build_dir, token_file):
    assert "--archive-dir" in failed_start(build_dir, "--archive-dir", token_file / "below")


def test_without_tokens_no_foreign_page_reads_or_writes(keeper):
    server = keeper("--cors-origin", "https://app.example")
    own = [{"Host": "localhost:1"}, {"Host": "[::1]:8080"}, {"Host": "127.0.0.1"},
           {"Origin": server.url}, {"Origin": "https://app.example"}]
    for headers in own:
        append(server, b"x", **headers)
    for headers in [{"Host": "other.example"}, {"Host": "127.0.0.1.example"},
                    {"Host": "localhost.example:80", "Origin": "http://localhost.example:80"},
                    {"Origin": "https://other.example"}, {"Origin": "null"},
                    {"Origin": "http://127.0.0.1:1"}]:
        for method, path in [("POST", SHOP), ("GET", SHOP), ("GET", "/archives")]:
            assert_problem(server.request(method, path, data=b"y", headers=headers), 403,
                           "forbidden")
        assert server.post("/encode", b"x", headers=headers).ok
    assert read(server) == len(own) * b"x\n"
