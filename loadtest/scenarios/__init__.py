"""The table of scenarios. The first line of each one's docstring is its summary."""

from collections.abc import Callable

from loadtest.rig import Rig
from loadtest.scenarios import (
    crowd, failover, gigabytes, health, idle, monitoring, soak, speed, throughput, tool)

Scenario = Callable[[Rig], None]

# Those that write gigabytes come after those that a busy disk would disturb.
SCENARIOS: dict[str, Scenario] = {
    "speed": speed.speed,
    "small": throughput.small,
    "large": throughput.large,
    "mixed": throughput.mixed,
    "slow": throughput.slow,
    "connections": throughput.connections,
    "idle": idle.idle,
    "restart": failover.restart,
    "kill": failover.kill,
    "prometheus": monitoring.prometheus,
    "soak": soak.soak,
    "health": health.health,
    "growth": gigabytes.growth,
    "crowd": crowd.crowd,
    "huge": gigabytes.huge,
    "threads": tool.threads,
    "ranges": tool.ranges,
    "overflow": gigabytes.overflow,
}
