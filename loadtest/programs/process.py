"""A child process that ends, and takes its files along, with its `with` block."""

import os
import re
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TypeVar

from loadtest.clients.connection import LOOPBACK

PATIENCE_SECONDS = 60
LOG_TAIL_CHARACTERS = 2000

Self = TypeVar("Self", bound="Process")
Result = TypeVar("Result")

_ports_given: set[int] = set()


def free_port() -> int:
    """Never the same one twice, because the first taker may not have bound it yet."""
    while True:
        with socket.create_server((LOOPBACK, 0)) as probe:
            port: int = probe.getsockname()[1]
        if port not in _ports_given:
            _ports_given.add(port)
            return port


def eventually(condition: Callable[[], Result]) -> Result:
    """The first result that is true, or else the last."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (result := condition()) and time.monotonic() < deadline:
        time.sleep(0.01)
    return result


def wait_until(condition: Callable[[], object], what: str) -> None:
    if not eventually(condition):
        raise TimeoutError(f"waited in vain until {what}")


class Process:
    """A subclass gives the command. It starts on entering the block, on `cpu` if that is set."""

    def __init__(self, cpu: int | None = None) -> None:
        self._cpu = cpu
        self._folder = tempfile.TemporaryDirectory(prefix="huff-loadtest-")
        self.folder = Path(self._folder.name)
        self.log_path = self.folder / "log"
        # A descriptor to use in place of that file.
        self.stderr: int | None = None

    def command(self) -> Sequence[object]:
        raise NotImplementedError

    def variables(self) -> Mapping[str, str]:
        """The whole environment, so that a user's HUFFD_* cannot change a scenario."""
        return {}

    def start(self) -> None:
        pinning = [] if self._cpu is None else ["taskset", "--cpu-list", self._cpu]
        with self.log_path.open("ab") as log:
            self.child = subprocess.Popen([str(word) for word in [*pinning, *self.command()]],
                                          env=self.variables(), stdin=subprocess.DEVNULL,
                                          stdout=log, stderr=self.stderr or log)

    def kill(self) -> None:
        self.child.kill()
        self.child.wait()

    def __enter__(self: Self) -> Self:
        try:
            self.start()
        except BaseException as error:
            self.__exit__(type(error))
            raise
        return self

    def __exit__(self, error_type: type[BaseException] | None, *_: object) -> None:
        with self._folder:
            if not hasattr(self, "child"):
                return
            self.kill()
            if error_type and issubclass(error_type, Exception):
                tail = self.log()[-LOG_TAIL_CHARACTERS:]
                print(f"The log of {type(self).__name__} ends:\n{tail}", file=sys.stderr)

    def log(self) -> str:
        return self.log_path.read_text(errors="replace")

    def descriptors(self) -> int:
        return len(os.listdir(self._proc("fd")))

    def memory_bytes(self) -> int:
        return self._status_bytes("VmRSS")

    def peak_memory_bytes(self) -> int:
        return self._status_bytes("VmHWM")

    def cpu_seconds(self) -> float:
        user, system = self._proc("stat").read_text().rsplit(")", 1)[1].split()[11:13]
        return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")

    def _status_bytes(self, field: str) -> int:
        [kibibytes] = re.findall(rf"{field}:\s+(\d+) kB", self._proc("status").read_text())
        return 1024 * int(kibibytes)

    def _proc(self, name: str) -> Path:
        return Path(f"/proc/{self.child.pid}/{name}")


class Server(Process):
    """A process whose start lasts until it listens on `port`."""

    def __init__(self, cpu: int | None = None) -> None:
        super().__init__(cpu)
        self.port = free_port()
        self.address = f"{LOOPBACK}:{self.port}"

    def start(self) -> None:
        super().start()
        wait_until(self._has_started, f"{type(self).__name__} listens")

    def is_ready(self) -> bool:
        with socket.socket() as probe:
            return probe.connect_ex((LOOPBACK, self.port)) == 0

    def _has_started(self) -> bool:
        if self.child.poll() is not None:
            raise RuntimeError(f"{type(self).__name__} exited with {self.child.returncode}")
        return self.is_ready()
