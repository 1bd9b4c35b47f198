import contextlib
import http.client
import random

import pytest
import requests

from loadtest.clients.transfers import download, finish, pace
from loadtest.clients.verification import Sample
from loadtest.content import Content
from loadtest.paths import DEPLOY
from loadtest.programs.haproxy import fleet
from loadtest.programs.process import eventually
from loadtest.sizes import KIB, MIB


@pytest.fixture(scope="module")
def certificate(tool, tmp_path_factory):
    """A self-signed certificate for 127.0.0.1 and its key, in one file."""
    pem = tmp_path_factory.mktemp("tls") / "site.pem"
    pem.write_text(tool("openssl", "req", "-x509", "-newkey", "rsa:2048", "-noenc", "-days", "1",
                        "-subj", "/CN=test", "-addext", "subjectAltName=IP:127.0.0.1",
                        "-keyout", "-").stdout)
    return pem


@pytest.fixture(scope="module")
def balancer(need, certificate, tmp_path_factory):
    need("haproxy")
    folder = tmp_path_factory.mktemp("dictionaries")
    (folder / "metrics.dict").write_text("a dictionary")
    with fleet(certificate, ["--path-prefix", "/compress", "--dictionary-dir", folder,
                             "--archive-dir", tmp_path_factory.mktemp("archives")]) as one:
        yield one


@pytest.fixture
def get(balancer, certificate):
    with requests.Session() as session:
        session.trust_env = False
        yield lambda path, **options: session.get(f"https://{balancer.address}{path}",
                                                  verify=certificate, timeout=30, **options)


def test_configuration_has_no_warning(tool):
    result = tool("haproxy", "-c", "-dW", "-f", DEPLOY / "haproxy/haproxy.cfg",
                  REPLICA_1="127.0.0.1:8081", REPLICA_2="127.0.0.1:8082")
    assert result.stderr == ""


@pytest.mark.parametrize("version", ["1.1", "2"])
def test_round_trip_over_tls(tool, balancer, certificate, tmp_path, version):
    def send(source, route, target):
        return tool("curl", "-q", "-fsS", f"--http{version}", "--cacert", certificate,
                    "-w", "%{http_version}", "-T", source, "-o", target,
                    f"https://{balancer.address}{route}").stdout

    original, encoded, decoded = (tmp_path / name for name in ("original", "encoded", "decoded"))
    original.write_bytes(bytes(random.Random(1).choices(b"aaabbc", k=3_000_000)))
    assert send(original, "/encode", encoded) == send(encoded, "/decode", decoded) == version
    assert encoded.stat().st_size < original.stat().st_size / 2
    assert decoded.read_bytes() == original.read_bytes()


def test_metrics_stay_behind_the_balancer(get):
    assert get("/metrics").status_code == get("/compress/metrics").status_code == 404
    assert get("/stats").status_code == 200
    for prefix in ("", "/compress"):
        assert get(f"{prefix}/dictionaries/metrics").text == "a dictionary"
        assert "no archive 'metrics'" in get(f"{prefix}/archives/metrics").text


def test_balancer_logs_the_id_that_the_reply_has(balancer, get):
    assert get("/stats", headers={"X-Request-ID": "mine"}).headers["X-Request-ID"] == "mine"
    for request_id in ("mine", get("/stats").headers["X-Request-ID"]):
        assert eventually(lambda: f'id="{request_id}"' in balancer.log_path.read_text())


@pytest.mark.parametrize("offered", ["Root=1-abc", "a,b", "x" * 129, ""])
def test_both_logs_share_an_id_that_huffd_would_replace(balancer, get, offered):
    request_id = get("/stats", headers={"X-Request-ID": offered}).headers["X-Request-ID"]
    assert eventually(lambda: f'id="{request_id}"' in balancer.log())


def test_huffd_logs_the_address_that_the_balancer_saw(need):
    need("haproxy")
    with fleet(flags=["--log-level", "info", "--trusted-proxy", "127.0.0.1"]) as plain:
        with contextlib.closing(http.client.HTTPConnection(
                plain.address, source_address=("127.0.0.9", 0))) as connection:
            connection.request("GET", "/stats", headers={"X-Forwarded-For": "192.0.2.1"})
            assert connection.getresponse().status == 200
        assert eventually(lambda: any(" client=127.0.0.9 " in one.log() for one in plain.replicas))


def test_a_slow_download_does_not_look_stalled(need):
    """8 KiB/s against the default of 30 s, at eight times the speed."""
    need("haproxy")
    with fleet(flags=["--io-timeout", "3750ms"]) as plain:
        sample = Sample.prove(plain.port, Content.of(b"abc").cut(40 * MIB))
        finish(pace(download(plain.port, sample, 8 * KIB), steps_per_second=8, seconds=12))
