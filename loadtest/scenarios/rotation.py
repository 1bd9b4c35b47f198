"""Tokens that are replaced while clients use them."""

import itertools
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from loadtest.clients.connection import Connection, Refusal, get
from loadtest.clients.verification import Sample, verify
from loadtest.paths import scratch
from loadtest.programs.huffd import Huffd, samples_of
from loadtest.programs.process import wait_until
from loadtest.rig import Rig
from loadtest.sizes import KIB

CLIENTS = 8


def rotation(rig: Rig) -> None:
    """Eight clients work while their token is replaced again and again, by way of bad files."""
    with scratch() as folder:
        file = folder / "tokens"
        file.write_text("secret-0 # tester\n")
        with Huffd("--token-file", file, "--log-level", "info") as server:
            rotate_under_load(rig, server, file)


def rotate_under_load(rig: Rig, server: Huffd, file: Path) -> None:
    in_use = ["secret-0"] * CLIENTS
    newest = in_use[0]
    sample = Sample.prove(server.port, rig.inputs.prose.cut(KIB), newest)
    stopping = threading.Event()

    def client(index: int) -> int:
        requests = 0
        with Connection(server.port) as connection:
            while not stopping.is_set():
                connection.token = in_use[index] = newest
                verify(connection.post("/encode", sample.original), sample.encoded)
                requests += 1
        return requests

    def reload(content: str) -> None:
        before = server.log().count("--token-file")
        file.write_text(content)
        server.child.send_signal(signal.SIGHUP)
        wait_until(lambda: server.log().count("--token-file") > before, "huffd has reloaded")

    deadline = time.monotonic() + rig.seconds
    with ThreadPoolExecutor(CLIENTS) as threads:
        clients = [threads.submit(client, index) for index in range(CLIENTS)]
        try:
            for rotations in itertools.count(1):
                fresh = f"secret-{rotations}"
                for content in ("", "secr", f"{newest} # tester\n{fresh} # tester\n"):
                    reload(content)
                newest = fresh
                wait_until(lambda: set(in_use) == {newest} or any(one.done() for one in clients),
                           "all clients have the new token")
                reload(f"{newest} # tester\n")
                if time.monotonic() > deadline:
                    break
        finally:
            stopping.set()
        requests = sum(one.result() for one in clients)  # A failed request raises here.

    metrics = get(server.port, "/metrics", newest)
    counted = samples_of(metrics)['huffd_client_requests_total{client="tester"}'] - 2
    rig.report.promise(counted == requests, f"all {requests:,} requests during {rotations} "
                       f"rotations succeed, and are counted for their client: {counted:,.0f}")
    error = refusal_of(server.port, "secret-0")
    rig.report.promise(error.startswith("401"), "the first token is refused in the end")
    rig.report.promise("secr" not in server.log() + metrics + error,
                       "no token is in the log, the metrics or that error")


def refusal_of(port: int, token: str) -> str:
    with Connection(port, token) as connection:
        try:
            connection.begin_post("/encode", 0)
            connection.reply()
        except Refusal as refusal:
            return str(refusal)
    return "accepted"
