"""Prometheus, with the configuration in deploy/ pointed at loopback and run faster."""

import json
import shutil
from collections.abc import Mapping, Sequence
from pathlib import Path
from urllib.parse import urlencode

from loadtest.clients.connection import LOOPBACK, Refusal, get
from loadtest.paths import DEPLOY, find_program
from loadtest.programs.haproxy import Haproxy
from loadtest.programs.process import Server


def configure(folder: Path, token: str, changes: Mapping[str, str]) -> Path:
    """Copies the configuration to `folder`, with `changes` to its text. Returns the main file."""
    shutil.copytree(DEPLOY / "prometheus", folder, dirs_exist_ok=True)
    (folder / "token").write_text(token)
    config = folder / "prometheus.yml"
    text = config.read_text()
    for old, new in {"/run/secrets/huffd-token": "token", **changes}.items():
        if old not in text:
            raise LookupError(f"prometheus.yml has no '{old}' to replace")
        text = text.replace(old, new)
    config.write_text(text)
    return config


class Prometheus(Server):
    def __init__(self, balancer: Haproxy, token: str) -> None:
        super().__init__()
        self._config = configure(self.folder, token, {
            "interval: 15s": "interval: 1s",
            "haproxy:8404": f"{LOOPBACK}:{balancer.metrics_port}",
            **{f"{replica.name}:8080": replica.address for replica in balancer.replicas}})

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
