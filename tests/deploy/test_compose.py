import re

import pytest
import yaml

from loadtest.paths import DEPLOY, ROOT

HAPROXY = (DEPLOY / "haproxy/haproxy.cfg").read_text()
REPLICAS = ["huffd-1", "huffd-2"]


def number(pattern, text):
    return int(re.search(pattern, text)[1])


def seconds(text):
    return number(r"^(\d+)s$", text)


@pytest.fixture(scope="module")
def services(tool):
    config = tool("docker-compose", "-f", DEPLOY / "compose.yaml", "config")
    return yaml.safe_load(config.stdout)["services"]


def test_mounted_files_exist(services):
    sources = [volume.split(":")[0] for name in ("haproxy", "prometheus")
               for volume in services[name]["volumes"] if volume.startswith("/")]
    assert len(sources) == 3
    assert all((DEPLOY / source).exists() for source in sources)


@pytest.mark.parametrize("replica", REPLICAS)
def test_replica_is_balanced_and_scraped(services, replica):
    assert replica in services
    assert f"{replica}:8080" in HAPROXY
    assert f"{replica}:8080" in (DEPLOY / "prometheus/prometheus.yml").read_text()


@pytest.mark.parametrize("replica", REPLICAS)
def test_replica_settings_fit_the_balancer_and_the_grace_period(services, replica):
    settings = services[replica]["environment"]
    delay = seconds(settings["HUFFD_DRAIN_DELAY"])
    assert number(r"inter (\d+)s", HAPROXY) * number(r"fall (\d+)", HAPROXY) < delay
    assert (delay + seconds(settings["HUFFD_DRAIN_TIMEOUT"])
            < seconds(services[replica]["stop_grace_period"]))
    assert number(r"http-keep-alive (\d+)s", HAPROXY) < seconds(settings["HUFFD_IDLE_TIMEOUT"])
    assert number(r"maxconn (\d+)", HAPROXY) < int(settings["HUFFD_MAX_CONNECTIONS"])


@pytest.mark.parametrize("replica", REPLICAS)
def test_replica_reads_the_shared_dictionary_folder(services, replica):
    folder = services[replica]["environment"]["HUFFD_DICTIONARY_DIR"]
    assert f"{DEPLOY / 'dictionaries'}:{folder}:ro" in services[replica]["volumes"]


def test_prometheus_finds_its_token_where_it_is_mounted(tool):
    config = yaml.safe_load(tool("docker-compose", "-f", DEPLOY / "compose.yaml", "config",
                                 METRICS_TOKEN_FILE="/etc/token").stdout)
    job = yaml.safe_load((DEPLOY / "prometheus/prometheus.yml").read_text())["scrape_configs"][0]
    mount = f"/etc/token:{job['authorization']['credentials_file']}:ro"
    assert mount in config["services"]["prometheus"]["volumes"]


def test_archives_file_gives_both_replicas_one_volume_and_the_tokens(tool):
    config = yaml.safe_load(tool("docker-compose", "-f", DEPLOY / "compose.yaml",
                                 "-f", DEPLOY / "compose.archives.yaml", "config",
                                 TOKEN_FILE="/dev/null").stdout)
    for replica in map(config["services"].get, REPLICAS):
        settings = replica["environment"]
        state = settings["HUFFD_ARCHIVE_DIR"].removesuffix("/archives")
        assert f"archives:{state}:rw" in replica["volumes"] and len(replica["volumes"]) == 3
        assert re.search(f"install -d -o huffd .* {state}", (ROOT / "Dockerfile").read_text())
        assert settings["HUFFD_TOKEN_FILE"] == f"/run/secrets/{replica['secrets'][0]['source']}"
        needed = (256 + 64 + int(settings["HUFFD_THREADS"]) * 2 * 192
                  + int(settings["HUFFD_MAX_CONNECTIONS"]) / 2)
        assert needed <= number(r"(\d+)m", replica["mem_limit"])


def test_tls_file_hands_the_certificate_to_haproxy(tool, tmp_path):
    pem = tmp_path / "site.pem"
    pem.touch()
    config = yaml.safe_load(tool("docker-compose", "-f", DEPLOY / "compose.yaml",
                                 "-f", DEPLOY / "compose.tls.yaml", "config",
                                 TLS_PEM=str(pem)).stdout)
    haproxy = config["services"]["haproxy"]
    secret = haproxy["secrets"][0]["source"]
    assert config["secrets"][secret]["file"] == str(pem)
    assert haproxy["environment"]["TLS_PEM"] == f"/run/secrets/{secret}"
