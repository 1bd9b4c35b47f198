"""The built huffd, for the load scenarios and the black-box tests."""

import os
from collections.abc import Mapping, Sequence

from loadtest.clients.connection import get
from loadtest.paths import BUILD
from loadtest.programs.process import PATIENCE_SECONDS, Server

INHERITED_VARIABLES = ("HUFF_CPU", "ASAN_OPTIONS", "TSAN_OPTIONS", "UBSAN_OPTIONS")


def samples_of(metrics: str) -> dict[str, float]:
    """Maps each series, written as in Prometheus's text format, to its value."""
    samples = (line.rsplit(" ", 1) for line in metrics.splitlines() if not line.startswith("#"))
    return {series: float(value) for series, value in samples}


class Huffd(Server):
    """Has the default settings and log level warn, unless `flags` or `env` say otherwise.

    `launcher` is a command that executes huffd in its own place, such as prlimit.
    """

    def __init__(self, *flags: object, cpu: int | None = None,
                 env: Mapping[str, str] | None = None, launcher: Sequence[str] = ()) -> None:
        super().__init__(cpu)
        self._command = [*launcher, BUILD / "huffd", *flags]
        self._env = env or {}
        self.spool_dir = self.folder / "spool"
        self.spool_dir.mkdir()

    def command(self) -> Sequence[object]:
        return self._command

    def variables(self) -> Mapping[str, str]:
        inherited = {name: os.environ[name] for name in INHERITED_VARIABLES if name in os.environ}
        return {"HUFFD_PORT": str(self.port), "HUFFD_SPOOL_DIR": str(self.spool_dir),
                "HUFFD_LOG_LEVEL": "warn", **inherited, **self._env}

    def drain(self) -> int:
        """Returns the exit code."""
        self.child.terminate()
        return self.child.wait(PATIENCE_SECONDS)

    def metric(self, series: str) -> float:
        """The sum of the samples whose name and labels start with `series`."""
        samples = [value for name, value in samples_of(get(self.port, "/metrics")).items()
                   if name.startswith(series)]
        if not samples:
            raise LookupError(f"/metrics has no {series}")
        return sum(samples)
