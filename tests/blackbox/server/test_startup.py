"""Flags, the environment, and `huffd health`."""

import os
import re
import socket
import subprocess

import pytest

from harness.server import clean_environment
from harness.wire import PATIENCE


@pytest.fixture
def run(build_dir):
    return lambda *arguments, **variables: subprocess.run(
        [build_dir / "huffd", *map(str, arguments)], capture_output=True, text=True,
        timeout=PATIENCE, env=clean_environment(**{"HUFFD_PORT": "0"} | variables))


def assert_one_line(result, mentions):
    assert result.returncode > 0
    assert len(result.stderr.splitlines()) == 1 and mentions in result.stderr, result.stderr


def has_ipv6():
    try:
        socket.create_server(("::1", 0), family=socket.AF_INET6).close()
    except OSError:
        return False
    return True


@pytest.mark.parametrize("flag, value", [
    ("--host", "example"), ("--host", "1.2.3"), ("--port", "65536"), ("--port", "-1"),
    ("--threads", "0"), ("--threads", "1.5"), ("--max-size", "8GB"), ("--max-size", "0"),
    ("--max-size", "99999999999999999999GiB"), ("--spool-memory", "-1"), ("--spool-disk", "a\nb"),
    ("--spool-dir", "/dev/null"), ("--spool-dir", "/no/such/folder"), ("--max-connections", "0"),
    ("--header-timeout", "10"), ("--io-timeout", "0s"), ("--idle-timeout", "soon"),
    ("--drain-delay", "-1s"), ("--drain-timeout", "1w"), ("--token-file", "/dev/null"),
    ("--token-file", "/no/such/file"), ("--token-file", "/"), ("--token-file", "/dev/zero"),
    ("--log-level", "loud"), ("--log-format", "xml"), ("--level", "10"), ("--level", "fast"),
    ("--cors-origin", "example.com"), ("--cors-origin", "https://example.com/app"),
    ("--cors-origin", "null"), ("--cors-origin", "https://*.example.com"),
    ("--path-prefix", "/a b"), ("--path-prefix", "/a/../b"), ("--path-prefix", "//a"),
    ("--max-level", "20"), ("--max-level", "-1"), ("--trusted-proxy", "10.0.0.0/33"),
    ("--trusted-proxy", "proxy.example"),
])
def test_a_bad_value_stops_the_start_with_one_line(run, flag, value):
    assert_one_line(run(flag, value), flag)
    variable = "HUFFD_" + flag[2:].upper().replace("-", "_")
    assert_one_line(run(**{variable: value}), flag)


def test_other_mistakes_stop_the_start_with_one_line(run, server):
    assert_one_line(run("--colour"), "--colour")
    assert_one_line(run("--token-file", ""), "--token-file")
    assert_one_line(run(HUFF_CPU="z80"), "HUFF_CPU")
    assert_one_line(run(TMPDIR="/no/such/folder"), "/no/such/folder")
    assert_one_line(run("--port", server.address[1]), "already in use")


@pytest.mark.parametrize("name", [
    "TOKEN_FILE", "MAX_SIZE", "MAX_CONNECTIONS", "THREADS", "SPOOL_MEMORY", "SPOOL_DISK",
    "HEADER_TIMEOUT", "IO_TIMEOUT", "IDLE_TIMEOUT", "DRAIN_TIMEOUT", "MAX_LEVEL"])
def test_an_empty_variable_neither_opens_the_server_nor_lifts_a_limit(run, name):
    assert_one_line(run(**{f"HUFFD_{name}": ""}), f"HUFFD_{name}")


def test_other_empty_variables_mean_the_default(start):
    names = "HOST LEVEL LOG_LEVEL LOG_FORMAT DRAIN_DELAY CORS_ORIGIN PATH_PREFIX".split()
    server = start(env={f"HUFFD_{name}": "" for name in names})
    reply = server.post("/encode", b"x", headers={"Origin": "http://localhost"})
    assert server.address[0] == "127.0.0.1"
    assert reply.status_code == 200 and "Access-Control-Allow-Origin" not in reply.headers


def test_a_flag_wins_over_its_variable(start):
    limit = {"HUFFD_MAX_SIZE": "1KiB"}
    assert start(env=limit).post("/encode", bytes(2000)).status_code == 413
    assert start("--max-size", "2KiB", env=limit).post("/encode", bytes(2000)).status_code == 200
    emptied = start("--max-size", "1KiB", env={"HUFFD_MAX_SIZE": ""})
    assert emptied.post("/encode", bytes(2000)).status_code == 413


def test_huff_cpu_forces_a_path(start):
    assert start(env={"HUFF_CPU": "portable"}).get("/stats").json()["cpu"] == "portable"


def test_threads_follow_the_affinity(start):
    cpu = min(os.sched_getaffinity(0))
    assert " threads=1 " in start(launcher=["taskset", "-c", str(cpu)]).log()


def test_raises_the_soft_descriptor_limit(start):
    server = start(launcher=["prlimit", "--nofile=100:1000"])
    assert server.metrics()["process_max_fds"] == 1000


def test_help_and_version(run, server):
    assert run("--version").stdout == f"huffd {server.get('/stats').json()['version']}\n"
    result = run("--help")
    assert result.returncode == 0
    # A balancer commonly keeps idle connections for 60 s, and huffd must outlast it.
    assert re.search("--idle-timeout.*75s", result.stdout)


@pytest.mark.parametrize("host, wildcard", [("127.0.0.1", "0.0.0.0"), ("::1", "::")])
def test_health_asks_the_server_that_the_same_settings_describe(run, start, host, wildcard):
    if ":" in host and not has_ipv6():
        pytest.skip("this machine has no IPv6")
    server = start("--host", host)
    port = str(server.address[1])
    assert run("health", "--host", host, "--port", port).returncode == 0
    assert run("--host", wildcard, "health", HUFFD_PORT=port).returncode == 0
    settings = {"HUFFD_HOST": wildcard, "HUFFD_PORT": port, "HUFFD_TOKEN_FILE": "/unreadable"}
    assert run("health", **settings).returncode == 0
    server.process.terminate()
    assert server.process.wait(PATIENCE) == 0
    result = run("health", "--host", host, "--port", port)
    assert result.returncode == 1
    assert_one_line(result, "refused")


def test_health_gives_up_on_a_server_that_never_answers(run):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        assert run("health", "--port", silent.getsockname()[1]).returncode == 1
