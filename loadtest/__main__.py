"""Runs load scenarios against the built huffd, on loopback. Exits with 1 if a promise is broken."""

import argparse
import io
import os
import resource
import signal
import subprocess
import sys
import time
import traceback

from loadtest.inputs import load_inputs
from loadtest.paths import BUILD, CORPUS
from loadtest.report import Report
from loadtest.rig import Rig
from loadtest.scenarios import SCENARIOS, Scenario

EXIT_INTERRUPTED = 128 + signal.SIGINT


def summary(scenario: Scenario) -> str:
    return str(scenario.__doc__).splitlines()[0]


def duration(text: str) -> int:
    seconds = int(text[:-1]) * 60 if text.endswith("m") else int(text.removesuffix("s"))
    if seconds < 1:
        raise ValueError(text)
    return seconds


def parse_arguments() -> argparse.Namespace:
    listing = (f"  {name:12} {summary(scenario)}" for name, scenario in SCENARIOS.items())
    parser = argparse.ArgumentParser(
        prog="./run loadtest", description=__doc__, epilog="\n".join(["scenarios:", *listing]),
        formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("scenarios", nargs="*", metavar="SCENARIO", help="default: all")
    parser.add_argument("--duration", type=duration, default="3s", metavar="TIME",
                        help="of each timed run (default: %(default)s)")
    parser.add_argument("--soak", type=duration, default="30s", metavar="TIME",
                        help="of the soak, such as 10m (default: %(default)s)")
    arguments = parser.parse_intermixed_args()
    if unknown := [name for name in arguments.scenarios if name not in SCENARIOS]:
        parser.error(f"no scenario {unknown[0]}; there are {', '.join(SCENARIOS)}")
    return arguments


def prepare_process() -> None:
    # The programs that scenarios start inherit the limit.
    _, most_descriptors = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_descriptors, most_descriptors))
    # Unwinding stops those programs.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(line_buffering=True)


def main() -> int:
    arguments = parse_arguments()
    prepare_process()
    rig = Rig(load_inputs(CORPUS), Report(), arguments.duration, arguments.soak)
    version = subprocess.check_output([BUILD / "huffd", "--version"], text=True).strip()
    print(f"{version}, {len(os.sched_getaffinity(0))} CPUs, load average {os.getloadavg()[0]:.1f}")
    print(f"Input: {rig.inputs.origin}")

    started = time.monotonic()
    for name in arguments.scenarios or SCENARIOS:
        rig.report.begin(name, summary(SCENARIOS[name]))
        try:
            SCENARIOS[name](rig)
        except Exception as error:
            traceback.print_exc()
            rig.report.promise(False, f"the scenario runs to its end: {error!r}")
    rig.report.conclude(time.monotonic() - started)
    return 1 if rig.report.broken else 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(EXIT_INTERRUPTED)
