"""The table of scenarios. The first line of each one's docstring is its summary."""

from collections.abc import Callable

from loadtest.rig import Rig
from loadtest.scenarios import (
    abandon, cores, crowd, downloads, failover, gigabytes, health, idle, keeping, keeping_speed,
    monitoring, rotation, soak, speed, throughput, tool)

Scenario = Callable[[Rig], None]

# Those that write gigabytes come after those that a busy disk would disturb.
SCENARIOS: dict[str, Scenario] = {
    "speed": speed.speed,
    "dictionary": speed.dictionary,
    "small": throughput.small,
    "large": throughput.large,
    "mixed": throughput.mixed,
    "slow": throughput.slow,
    "connections": throughput.connections,
    "idle": idle.idle,
    "restart": failover.restart,
    "downloads": downloads.downloads,
    "handover": downloads.handover,
    "kill": failover.kill,
    "rotation": rotation.rotation,
    "prometheus": monitoring.prometheus,
    "soak": soak.soak,
    "health": health.health,
    "cores": cores.cores,
    "fairness": cores.fairness,
    "abandon": abandon.abandon,
    "batched": keeping.batched,
    "sealing": keeping_speed.sealing,
    "appends": keeping_speed.appends,
    "searches": keeping_speed.searches,
    "history": keeping_speed.history,
    "shipping": keeping.shipping,
    "crashes": keeping.crashes,
    "growth": gigabytes.growth,
    "levels": gigabytes.levels,
    "crowd": crowd.crowd,
    "searchers": crowd.searchers,
    "huge": gigabytes.huge,
    "threads": tool.threads,
    "segments": tool.segments,
    "ranges": tool.ranges,
    "overflow": gigabytes.overflow,
}
