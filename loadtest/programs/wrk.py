"""wrk, which is fast, and looks at nothing of a reply but its status."""

from __future__ import annotations

import json
import signal
import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from loadtest.clients.connection import LOOPBACK
from loadtest.clients.verification import Sample
from loadtest.content import Content
from loadtest.measurement import Measurement
from loadtest.paths import find_program
from loadtest.programs.process import PATIENCE_SECONDS, Process


@dataclass(frozen=True)
class Request:
    path: str
    # Empty for a GET.
    body: bytes
    original_bytes: int

    @staticmethod
    def encode(content: Content) -> Request:
        return Request("/encode", bytes(content), content.size)

    @staticmethod
    def decode(sample: Sample) -> Request:
        return Request("/decode", bytes(sample.encoded), sample.original.size)


class Wrk(Process):
    """One thread that sends `requests` in turn over keep-alive connections."""

    def __init__(self, port: int, requests: Sequence[Request], seconds: int,
                 connections: int = 16, cpu: int | None = None) -> None:
        super().__init__(cpu)
        self._seconds = seconds
        self._mean_bytes = statistics.mean(request.original_bytes for request in requests)
        self._arguments: list[object] = [
            "--connections", connections, "--duration", seconds, f"http://{LOOPBACK}:{port}", "--"]
        for index, request in enumerate(requests):
            file = self.folder / f"body-{index}"
            file.write_bytes(request.body)
            self._arguments += [request.path, file]

    def command(self) -> Sequence[object]:
        return [find_program("wrk"), "--threads", 1, "--timeout", 30,
                "--header", "Accept-Encoding: gzip",
                "--script", Path(__file__).with_suffix(".lua"), *self._arguments]

    def is_running(self) -> bool:
        return self.child.poll() is None

    def stop(self) -> Measurement:
        self.child.send_signal(signal.SIGINT)
        return self.wait()

    def wait(self) -> Measurement:
        if exit_code := self.child.wait(self._seconds + PATIENCE_SECONDS):
            raise RuntimeError(f"wrk exited with {exit_code}")
        result = json.loads(self.log_path.read_text().splitlines()[-1])
        latency = {int(percent): microseconds / 1e6
                   for percent, microseconds in result["latency_microseconds"].items()}
        return Measurement(result["microseconds"] / 1e6, result["requests"], result["errors"],
                           result["requests"] * self._mean_bytes, latency)
