"""One huffd with default settings under wrk, while a client verifies round trips."""

import time
from collections.abc import Callable, Sequence

from loadtest.clients.transfers import advance, download, finish, upload
from loadtest.clients.verification import Sample
from loadtest.clients.verifiers import Verifiers
from loadtest.programs.huffd import Huffd
from loadtest.programs.wrk import Request, Wrk
from loadtest.rig import Rig
from loadtest.scenarios.load import mixed_requests, promise_no_error, show_load
from loadtest.sizes import KIB, MIB

TICK_SECONDS = 0.25


def small(rig: Rig) -> None:
    """1 KiB bodies on 64 connections."""
    with Huffd() as server:
        run_load(rig, server, [Request.encode(rig.inputs.prose.cut(KIB))], clients=64)


def large(rig: Rig) -> None:
    """32 MiB bodies, whose results go through the disk, on 4 connections."""
    with Huffd() as server:
        run_load(rig, server, [Request.encode(rig.inputs.prose.cut(32 * MIB))], clients=4)


def mixed(rig: Rig) -> None:
    """Encodes and decodes of 1 KiB to 1 MiB on 64 connections."""
    with Huffd() as server:
        run_load(rig, server, mixed_requests(rig, server.port), clients=64)


def slow(rig: Rig) -> None:
    """The small scenario beside 200 uploads and 20 downloads at 4 KiB/s."""
    with Huffd() as server:
        short = Sample.prove(server.port, rig.inputs.prose.cut(8 * KIB * rig.seconds))
        # More than the sockets' buffers take, so that the server has to wait.
        long = Sample.prove(server.port, rig.inputs.prose.cut(16 * MIB))
        transfers = [upload(server.port, short, KIB) for _ in range(200)]
        transfers += [download(server.port, long, KIB) for _ in range(20)]

        def trickle() -> None:
            for transfer in transfers:
                advance(transfer)

        trickle()
        run_load(rig, server, [Request.encode(rig.inputs.prose.cut(KIB))], 64, each_tick=trickle)
        under_way = server.metric("huffd_requests_in_flight")
        for transfer in transfers:
            finish(transfer)
        rig.report.promise(under_way >= len(transfers),
                           f"all {len(transfers)} slow transfers outlast the load and end right")


def connections(rig: Rig) -> None:
    """1 KiB bodies on 2,000 connections."""
    clients = 2000
    with Huffd() as server:
        counts = []
        run_load(rig, server, [Request.encode(rig.inputs.prose.cut(KIB))], clients,
                 each_tick=lambda: counts.append(server.metric("huffd_connections")))
        rig.report.promise(max(counts) >= clients, f"all are open at once: {max(counts):,.0f}")


def run_load(rig: Rig, server: Huffd, requests: Sequence[Request], clients: int,
             each_tick: Callable[[], None] = lambda: None) -> None:
    with (Wrk(server.port, requests, rig.seconds, clients) as wrk,
          Verifiers(server.port, rig.inputs.assorted) as verifiers):
        while wrk.is_running():
            each_tick()
            time.sleep(TICK_SECONDS)
        load = wrk.wait()
    show_load(rig, [server], load, verifiers)
    promise_no_error(rig, load, verifiers)
