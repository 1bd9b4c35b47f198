"""What one source of load saw."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from loadtest.report import Row

PERCENTILES = (50, 90, 99, 100)


@dataclass(frozen=True)
class Measurement:
    seconds: float
    requests: int
    errors: int
    # Uncompressed, whichever way they went.
    original_bytes: float
    latency_seconds: Mapping[int, float]

    @property
    def rate(self) -> float:
        return self.requests / self.seconds

    def row(self, label: str) -> Row:
        latencies = {"max ms" if percent == 100 else f"p{percent} ms": f"{1000 * seconds:,.2f}"
                     for percent, seconds in self.latency_seconds.items()}
        return {"load": label, "requests": f"{self.requests:,}", "req/s": f"{self.rate:,.0f}",
                "MB/s": f"{self.original_bytes / self.seconds / 1e6:,.1f}", **latencies,
                "errors": self.errors}


def percentiles(values: Sequence[float]) -> dict[int, float]:
    """By the nearest rank."""
    ranked = sorted(values) or [math.nan]
    return {percent: ranked[math.ceil(len(ranked) * percent / 100) - 1] for percent in PERCENTILES}
