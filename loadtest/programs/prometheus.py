"""Prometheus, with the configuration in deploy/ pointed at loopback and run faster."""

import json
import shutil
from collections.abc import Sequence
from urllib.parse import urlencode

from loadtest.clients.connection import LOOPBACK, Refusal, get
from loadtest.paths import DEPLOY, find_program
from loadtest.programs.haproxy import Haproxy
from loadtest.programs.process import Server


class Prometheus(Server):
    def __init__(self, balancer: Haproxy) -> None:
        super().__init__()
        shutil.copytree(DEPLOY / "prometheus", self.folder, dirs_exist_ok=True)
        self._config = self.folder / "prometheus.yml"
        changes = {"interval: 15s": "interval: 1s",
                   "haproxy:8404": f"{LOOPBACK}:{balancer.metrics_port}",
                   **{f"{replica.name}:8080": replica.address for replica in balancer.replicas}}
        text = self._config.read_text()
        for old, new in changes.items():
            if old not in text:
                raise LookupError(f"prometheus.yml has no '{old}' to replace")
            text = text.replace(old, new)
        self._config.write_text(text)

    def command(self) -> Sequence[object]:
        return [find_program("prometheus"), f"--config.file={self._config}",
                f"--storage.tsdb.path={self.folder / 'data'}",
                f"--web.listen-address={self.address}"]

    def query(self, expression: str) -> list[float]:
        """Has no values while Prometheus is starting."""
        try:
            reply = json.loads(get(self.port, "/api/v1/query?" + urlencode({"query": expression})))
        except Refusal as refusal:
            if refusal.status == 503:
                return []
            raise
        return [float(sample["value"][1]) for sample in reply["data"]["result"]]
