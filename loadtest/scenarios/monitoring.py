"""A real Prometheus, with the configuration and rules in deploy/."""

import math
import subprocess

from loadtest.clients.connection import get
from loadtest.clients.verification import Sample
from loadtest.paths import find_program
from loadtest.programs.haproxy import fleet
from loadtest.programs.process import eventually
from loadtest.programs.prometheus import Prometheus
from loadtest.rig import Rig
from loadtest.sizes import MIB

ENCODED_BYTES = 'sum(huffd_original_bytes_total{operation="encode"})'
FLEET_SAVING = 'operation:huffd_space_saving_percent:rate5m{operation="encode"}'
REQUESTS = 10


def prometheus(rig: Rig) -> None:
    """Prometheus scrapes both replicas and HAProxy, and evaluates the rules."""
    with fleet() as balancer, Prometheus(balancer) as monitor:
        rig.report.promise(eventually(lambda: monitor.query("sum(up)") == [3]),
                           "all three targets are up")
        for _ in range(REQUESTS):
            sample = Sample.prove(balancer.port, rig.inputs.prose.cut(MIB))
        rig.report.promise(eventually(lambda: monitor.query(ENCODED_BYTES) == [REQUESTS * MIB]),
                           "the replicas' counters add up to the bytes sent")

        [recorded] = eventually(lambda: monitor.query(FLEET_SAVING)) or [math.nan]
        real = 100 * (1 - sample.encoded.size / sample.original.size)
        rig.report.promise(math.isclose(recorded, real),
                           f"the fleet's recorded saving is the real {real:.2f}%: {recorded:.2f}%")
        rig.report.promise(not monitor.query('ALERTS{alertstate="firing"}'), "no alert fires")

        check = subprocess.run([find_program("promtool"), "check", "metrics"], text=True,
                               input=get(balancer.replicas[0].port, "/metrics"))
        rig.report.promise(check.returncode == 0, "promtool check metrics passes")
