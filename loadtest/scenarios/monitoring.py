"""A real Prometheus, with the configuration and rules in deploy/."""

import json
import math
import subprocess
from contextlib import suppress

from loadtest.clients.connection import Connection, Refusal, get
from loadtest.clients.verification import Sample
from loadtest.paths import DEPLOY, find_program, scratch
from loadtest.programs.haproxy import fleet
from loadtest.programs.process import eventually
from loadtest.programs.prometheus import Prometheus
from loadtest.rig import Rig
from loadtest.scenarios.keeper import SHOP
from loadtest.sizes import MIB

ENCODED_BYTES = 'sum(huffd_original_bytes_total{operation="encode"})'
FLEET_SAVING = 'operation:huffd_space_saving_percent:rate5m{operation="encode"}'
REQUESTS = 10
TOKEN = "for-the-load-test"


def prometheus(rig: Rig) -> None:
    """Prometheus scrapes both replicas and HAProxy, and evaluates the rules and the dashboard."""
    with scratch() as folder:
        (folder / "tokens").write_text(f"{TOKEN} # tester append=* read=*\n")
        watch_fleet(rig, ["--token-file", str(folder / "tokens"),
                          "--archive-dir", str(folder / "archives"), "--archive-roll-size", "1"])


def watch_fleet(rig: Rig, flags: list[str]) -> None:
    with (fleet(flags=flags) as balancer,
          Prometheus(balancer, TOKEN) as monitor):
        rig.report.promise(eventually(lambda: monitor.query("sum(up)") == [3]),
                           "all three targets are up")
        for _ in range(REQUESTS):
            sample = Sample.prove(balancer.port, rig.inputs.prose.cut(MIB), TOKEN)
        with Connection(balancer.port, TOKEN) as shipper:
            shipper.append(SHOP, b"a line")
            shipper.get(SHOP).read()
        with Connection(balancer.port) as stranger, suppress(Refusal):
            stranger.get("/stats")
        rig.report.promise(eventually(lambda: monitor.query(ENCODED_BYTES) == [REQUESTS * MIB]),
                           "the replicas' counters add up to the bytes sent")

        [recorded] = eventually(lambda: monitor.query(FLEET_SAVING)) or [math.nan]
        real = 100 * (1 - sample.encoded.size / sample.original.size)
        rig.report.promise(math.isclose(recorded, real),
                           f"the fleet's recorded saving is the real {real:.2f}%: {recorded:.2f}%")
        rig.report.promise(not monitor.query('ALERTS{alertstate="firing"}'), "no alert fires")

        queries = dashboard_queries()

        def without_data() -> list[str]:
            return [query for query in queries if not any(map(math.isfinite, monitor.query(query)))]

        eventually(lambda: not without_data())
        rig.report.promise(not without_data(), f"each of the dashboard's {len(queries)} queries "
                           f"has data; without: {without_data()}")

        check = subprocess.run([find_program("promtool"), "check", "metrics"], text=True,
                               input=get(balancer.replicas[0].port, "/metrics", TOKEN))
        rig.report.promise(check.returncode == 0, "promtool check metrics passes")


def dashboard_queries() -> list[str]:
    panels = json.loads((DEPLOY / "grafana/huffd.json").read_text())["panels"]
    return [target["expr"] for panel in panels for target in panel["targets"]]
