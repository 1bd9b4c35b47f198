"""HAProxy and its replicas, configured by the files in deploy/."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

from loadtest.clients.connection import LOOPBACK, get
from loadtest.paths import DEPLOY, find_program
from loadtest.programs.huffd import Huffd
from loadtest.programs.process import Server, free_port, wait_until


class Replica(Huffd):
    def __init__(self, number: int, *flags: str) -> None:
        super().__init__(*flags)
        self.number = number
        self.name = f"huffd-{number}"

    def variables(self) -> Mapping[str, str]:
        lines = (DEPLOY / "huffd.env").read_text().splitlines()
        settings = dict(line.split("=", 1) for line in lines if line.startswith("HUFFD_"))
        return {**super().variables(), **settings}


class Haproxy(Server):
    def __init__(self, replicas: Sequence[Replica], tls_pem: Path | None) -> None:
        super().__init__()
        self.replicas = replicas
        self.metrics_port = free_port()
        self._tls = {"TLS_PEM": str(tls_pem)} if tls_pem else {}

    def command(self) -> Sequence[object]:
        return [find_program("haproxy"), "-f", DEPLOY / "haproxy/haproxy.cfg"]

    def variables(self) -> Mapping[str, str]:
        return {"LISTEN": self.address, "METRICS_LISTEN": f"{LOOPBACK}:{self.metrics_port}",
                **{f"REPLICA_{replica.number}": replica.address for replica in self.replicas},
                **self._tls}

    def wait_until_seen(self, replica: Replica, state: str) -> None:
        """`state` is UP or DOWN."""
        sample = f'haproxy_server_status{{proxy="huffd",server="{replica.name}",state="{state}"}} 1'
        wait_until(lambda: sample in get(self.metrics_port, "/metrics"),
                   f"HAProxy sees {replica.name} as {state}")


@contextmanager
def fleet(tls_pem: Path | None = None, flags: Sequence[str] = ()) -> Iterator[Haproxy]:
    with (Replica(1, *flags) as first, Replica(2, *flags) as second,
          Haproxy([first, second], tls_pem) as balancer):
        yield balancer
