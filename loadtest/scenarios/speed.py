"""huffd's speed as a multiple of nginx's, which says more than either figure from one machine."""

import gzip
import os
import statistics
from dataclasses import dataclass, field

from loadtest.clients.connection import Connection
from loadtest.clients.verification import Sample, WrongBytes, verify
from loadtest.content import Content
from loadtest.measurement import Measurement
from loadtest.paths import scratch
from loadtest.programs.huffd import Huffd
from loadtest.programs.nginx import Nginx
from loadtest.programs.process import Server
from loadtest.programs.wrk import Request, Wrk
from loadtest.report import Row, verdict
from loadtest.rig import Rig
from loadtest.sizes import KIB, MIB

ROUNDS = 3


@dataclass
class Case:
    label: str
    server: Server
    request: Request
    runs: list[Measurement] = field(default_factory=list)
    cpu_seconds: float = 0

    def run(self, seconds: int, wrk_cpu: int) -> None:
        before = self.server.cpu_seconds()
        with Wrk(self.server.port, [self.request], seconds, connections=16, cpu=wrk_cpu) as wrk:
            self.runs.append(wrk.wait())
        self.cpu_seconds += self.server.cpu_seconds() - before

    def row(self) -> Row:
        median = sorted(self.runs, key=lambda run: run.rate)[len(self.runs) // 2]
        requests = sum(run.requests for run in self.runs)
        return {**median.row(self.label), "errors": sum(run.errors for run in self.runs),
                "CPU us/req": f"{1e6 * self.cpu_seconds / requests:,.1f}"}


def speed(rig: Rig) -> None:
    """One huffd thread beside one nginx worker on the same CPU, and wrk on another."""
    cpus = os.sched_getaffinity(0)
    cpu, wrk_cpu = min(cpus), max(cpus)
    print(f"The servers have CPU {cpu} and wrk has CPU {wrk_cpu}. "
          f"Medians of {ROUNDS} rounds, in each of which every case runs for {rig.seconds} s.\n")
    file = bytes(rig.inputs.prose.cut(MIB))
    with (Huffd("--threads", "1", cpu=cpu) as huffd,
          Huffd("--threads", "1", "--log-level", "info", cpu=cpu) as logging_huffd,
          Nginx(file, cpu) as nginx):
        require_gzip(nginx, file)
        small, medium, large = (Sample.prove(huffd.port, rig.inputs.prose.cut(size_bytes))
                                for size_bytes in (KIB, 16 * KIB, MIB))
        plain_small, plain_large = (Request("/encode?level=0", bytes(one.original),
                                            one.original.size) for one in (small, large))
        quick_large = Request("/encode?level=1", bytes(large.original), MIB)
        # Cases that are compared run next to each other.
        cases = [
            codes_small := Case("/encode 1 KiB, level 0", huffd, plain_small),
            fixed := Case("nginx, fixed reply to 1 KiB", nginx, Request.encode(small.original)),
            encode_small := Case("/encode 1 KiB", huffd, Request.encode(small.original)),
            logged := Case("/encode 1 KiB, logged", logging_huffd, Request.encode(small.original)),
            Case("/encode 16 KiB", huffd, Request.encode(medium.original)),
            encode_large := Case("/encode 1 MiB", huffd, Request.encode(large.original)),
            encode_quick := Case("/encode 1 MiB, level 1", huffd, quick_large),
            gzipped := Case("nginx, gzip -1 of 1 MiB", nginx, Request("/file", b"", MIB)),
            codes_large := Case("/encode 1 MiB, level 0", huffd, plain_large),
            Case("/decode 1 KiB", huffd, Request.decode(small)),
            Case("/decode 16 KiB", huffd, Request.decode(medium)),
            Case("/decode 1 MiB", huffd, Request.decode(large)),
        ]
        for _ in range(ROUNDS):
            for case in cases:
                case.run(rig.seconds, wrk_cpu)

    rig.report.table([case.row() for case in cases])
    rig.report.table([
        ratio_row("1 KiB, x nginx's fixed reply", encode_small, fixed, target=0.7),
        ratio_row("1 KiB at level 0, x the same", codes_small, fixed, target=0.7),
        ratio_row("1 MiB, x nginx's gzip level 1", encode_large, gzipped, target=2),
        ratio_row("1 MiB at level 1, x the same", encode_quick, gzipped, target=4),
        ratio_row("1 MiB at level 0, x the same", codes_large, gzipped, target=10),
        ratio_row("1 KiB, with the request log / without", logged, encode_small, target=0.85)])
    rig.report.promise(not any(run.errors for case in cases for run in case.runs),
                       "no request fails")


def dictionary(rig: Rig) -> None:
    """One message with a trained dictionary and without, on one huffd thread."""
    cpus = os.sched_getaffinity(0)
    samples = rig.inputs.records.cut(2 * MIB)
    message = b"".join(bytes(rig.inputs.records.cut(KIB, skip=3 * MIB)).splitlines(True)[1:3])
    with scratch() as folder:
        with Huffd() as trainer, Connection(trainer.port) as connection:
            (folder / "events.dict").write_bytes(connection.post("/train", samples).read())
        with Huffd("--threads", 1, "--dictionary-dir", folder, cpu=min(cpus)) as huffd:
            cases = []
            for path in ("/encode", "/encode?dictionary=events"):
                with Connection(huffd.port) as connection:
                    encoded = connection.post(path, Content.of(message)).read()
                    verify(connection.post("/decode", Content.of(encoded)), Content.of(message))
                cases += [Case(f"{path}, {len(message)} bytes", huffd,
                               Request(path, message, len(message))),
                          Case(f"/decode, {len(encoded)} bytes", huffd,
                               Request("/decode", encoded, len(message)))]
            for case in ROUNDS * cases:
                case.run(rig.seconds, max(cpus))

    rig.report.table([case.row() for case in cases])
    for base, case in zip(cases, cases[2:]):
        ratio = statistics.median(rate_ratios(case, base))
        rig.report.promise(ratio >= 0.9 and not any(run.errors for run in case.runs),
                           f"{base.request.path} keeps 0.9 of its rate with it: {ratio:.2f}")


def rate_ratios(case: Case, base: Case) -> list[float]:
    return [run.rate / base_run.rate for run, base_run in zip(case.runs, base.runs)]


def require_gzip(nginx: Nginx, file: bytes) -> None:
    with Connection(nginx.port) as connection:
        if gzip.decompress(connection.get("/file", accept_encoding="gzip").read()) != file:
            raise WrongBytes("nginx serves another file")


def ratio_row(label: str, case: Case, base: Case, target: float) -> Row:
    ratios = rate_ratios(case, base)
    median = statistics.median(ratios)
    return {"/encode": label, "range": f"{min(ratios):.2f} to {max(ratios):.2f}",
            **verdict(median, target, median >= target)}
