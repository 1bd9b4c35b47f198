"""A huffd process, and ways to talk to it and to look at it."""

import os
import re
import socket
import subprocess
import time

import requests

from harness.wire import PATIENCE, Wire
from loadtest.programs.huffd import Huffd, samples_of


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.01)
    return result


def clean_environment(**variables):
    return {name: value for name, value in os.environ.items()
            if not name.startswith("HUFFD_") and not name.lower().endswith("_proxy")} | variables


class Server(Huffd):
    """On leaving its `with`, it must stop cleanly, which also catches a sanitizer's findings."""

    def __init__(self, *flags, env=None, launcher=()):
        own = {"HUFFD_PORT": "0", "HUFFD_LOG_LEVEL": "info"}
        super().__init__(*flags, env=own | (env or {}), launcher=launcher)
        self.wires = []
        self.http = requests.Session()
        self.http.trust_env = False

    @property
    def process(self):
        return self.child

    def is_ready(self):
        """Takes the address from the greeting, since a test may choose the host and the port."""
        if greeting := re.search(r"listening on (http://(\S+):(\d+)) ", self.log()):
            self.url, self.port = greeting[1], int(greeting[3])
            self.address = (greeting[2].strip("[]"), self.port)
        return bool(greeting)

    def __exit__(self, *error):
        self.http.close()
        for wire in self.wires:
            wire.close()
        try:
            if self.process.returncode is None:
                assert self.drain() == 0, self.log()[-4000:]
        finally:
            super().__exit__(*error)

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

    def metrics(self, token=None):
        headers = {"Authorization": token and f"Bearer {token}"}
        return samples_of(self.get("/metrics", headers=headers).text)

    def spool_bytes(self, medium):
        return self.metrics()[f'huffd_spool_bytes{{medium="{medium}"}}']
