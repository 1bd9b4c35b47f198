"""The load that several scenarios share, and how it is judged."""

from collections.abc import Sequence

from loadtest.clients.verification import Sample
from loadtest.clients.verifiers import Trip, Verifiers
from loadtest.measurement import Measurement
from loadtest.programs.huffd import Huffd
from loadtest.programs.wrk import Request
from loadtest.rig import Rig
from loadtest.sizes import KIB, MIB, size_text


def sized_memory_bytes(budget_bytes: int, threads: int, connections: int) -> int:
    """The sizing table of docs/operations.md, without what the kernel holds for the sockets."""
    return budget_bytes + 64 * MIB + threads * 192 * MIB + connections * 300 * KIB


def mixed_requests(rig: Rig, port: int) -> list[Request]:
    """Encodes and decodes: of every 21, sixteen have 1 KiB, four 64 KiB and one 1 MiB."""
    requests = []
    for size_bytes, count in [(KIB, 16), (64 * KIB, 4), (MIB, 1)]:
        sample = Sample.prove(port, rig.inputs.prose.cut(size_bytes))
        requests += count * [Request.encode(sample.original), Request.decode(sample)]
    return requests


def show_load(rig: Rig, servers: Sequence[Huffd], load: Measurement, verifiers: Verifiers) -> None:
    rig.report.table([load.row("wrk"), verifiers.measurement().row("verified round trips")])
    peaks = (size_text(server.peak_memory_bytes()) for server in servers)
    print("Peak memory of huffd:", " and ".join(peaks))


def promise_no_wrong_byte(rig: Rig, verifiers: Verifiers) -> None:
    wrong = verifiers.wrong()
    rig.report.promise(not wrong and len(verifiers.trips) > len(verifiers.failed()),
                       f"no round trip gives a wrong byte{first_error(wrong)}")


def promise_no_error(rig: Rig, load: Measurement, verifiers: Verifiers) -> None:
    promise_no_wrong_byte(rig, verifiers)
    failed = verifiers.failed()
    rig.report.promise(load.requests > 0 and load.errors == 0 and not failed,
                       f"no request fails{first_error(failed)}")


def first_error(trips: Sequence[Trip]) -> str:
    return f": {len(trips)} did, the first with {trips[0].error!r}" if trips else ""
