"""The built huffd."""

import os
from collections.abc import Mapping, Sequence

from loadtest.clients.connection import get
from loadtest.paths import BUILD
from loadtest.programs.process import PATIENCE_SECONDS, Server


class Huffd(Server):
    """Has the default settings and log level warn, unless `flags` say otherwise."""

    def __init__(self, *flags: str, cpu: int | None = None) -> None:
        super().__init__(cpu)
        self._flags = flags
        self.spool = self.folder / "spool"
        self.spool.mkdir()

    def command(self) -> Sequence[object]:
        return [BUILD / "huffd", "--port", self.port, "--spool-dir", self.spool, *self._flags]

    def variables(self) -> Mapping[str, str]:
        forced_path = {name: value for name, value in os.environ.items() if name == "HUFF_CPU"}
        return {"HUFFD_LOG_LEVEL": "warn", **forced_path}

    def drain(self) -> int:
        """Returns the exit code."""
        self.child.terminate()
        return self.child.wait(PATIENCE_SECONDS)

    def metric(self, series: str) -> float:
        """The sum of the samples whose name and labels start with `series`."""
        samples = [float(line.split()[-1]) for line in get(self.port, "/metrics").splitlines()
                   if line.startswith(series)]
        if not samples:
            raise LookupError(f"/metrics has no {series}")
        return sum(samples)
