"""A huffd process, and ways to talk to it and to look at it."""

import os
import re
import socket
import subprocess
import time
from pathlib import Path

import requests

from harness.wire import PATIENCE, Wire


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.01)
    return result


def clean_environment(**variables):
    return {name: value for name, value in os.environ.items()
            if not name.startswith("HUFFD_") and not name.lower().endswith("_proxy")} | variables


class Server:
    """On leaving its `with`, it must stop cleanly, which also catches a sanitizer's findings."""

    def __init__(self, program, folder, flags, env=None, launcher=()):
        """`launcher` is a command that executes huffd in its own place, such as prlimit."""
        self.spool_dir = folder / "spool"
        self.spool_dir.mkdir()
        self.log_path = folder / "log"
        self.wires = []
        self.http = requests.Session()
        self.http.trust_env = False
        variables = {"HUFFD_PORT": "0", "HUFFD_SPOOL_DIR": str(self.spool_dir)} | (env or {})
        with self.log_path.open("wb") as log:
            self.process = subprocess.Popen([*launcher, program, *map(str, flags)], stderr=log,
                                            env=clean_environment(**variables))
        try:
            self.url, host, port = wait_until(self._greeting).groups()
        except BaseException:
            self.process.kill()
            raise
        self.address = (host.strip("[]"), int(port))

    def _greeting(self):
        assert self.process.poll() is None, self.log()
        return re.search(r"listening on (http://(\S+):(\d+)) ", self.log())

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.http.close()
        for wire in self.wires:
            wire.close()
        if self.process.returncode is None:
            self.process.terminate()
            try:
                assert self.process.wait(PATIENCE) == 0, self.log()[-4000:]
            finally:
                self.process.kill()

    def request(self, method, path, **options):
        return self.http.request(method, self.url + path, timeout=4 * PATIENCE, **options)

    def get(self, path, **options):
        return self.request("GET", path, **options)

    def post(self, path, data, **options):
        return self.request("POST", path, data=data, **options)

    def result(self, path, data):
        """The body of a POST that must succeed."""
        reply = self.post(path, data)
        assert reply.status_code == 200, reply.text
        return reply.content

    def connect(self, **options):
        self.wires.append(Wire(self.address, **options))
        return self.wires[-1]

    def curl(self, path, *arguments, stdin=None):
        return subprocess.run(["curl", "-q", "-fsS", *arguments, self.url + path], input=stdin,
                              stdout=subprocess.PIPE, check=True, timeout=PATIENCE,
                              env=clean_environment()).stdout

    def is_listening(self):
        try:
            socket.create_connection(self.address).close()
        except ConnectionError:
            return False
        return True

    def metrics(self):
        """Maps each series, written as in the text format, to its value."""
        lines = self.get("/metrics").text.splitlines()
        samples = (line.rsplit(" ", 1) for line in lines if not line.startswith("#"))
        return {series: float(value) for series, value in samples}

    def spool_bytes(self, medium):
        return self.metrics()[f'huffd_spool_bytes{{medium="{medium}"}}']

    def log(self):
        return self.log_path.read_text(errors="replace")

    def proc(self, name):
        return Path(f"/proc/{self.process.pid}/{name}")

    def descriptors(self):
        return len(os.listdir(self.proc("fd")))

    def memory_bytes(self, field="VmRSS"):
        return 1024 * int(re.search(rf"{field}:\s+(\d+)", self.proc("status").read_text())[1])

    def cpu_seconds(self):
        user, system = self.proc("stat").read_text().rsplit(")", 1)[1].split()[11:13]
        return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")
