"""What a scenario is given."""

from dataclasses import dataclass

from loadtest.inputs import Inputs
from loadtest.report import Report


@dataclass(frozen=True)
class Rig:
    inputs: Inputs
    report: Report
    # Of each timed run.
    seconds: int
    soak_seconds: int
