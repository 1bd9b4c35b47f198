"""Replicas that stop behind HAProxy, with the configuration in deploy/."""

import time

from loadtest.clients.transfers import Transfer, advance, download, fails, upload
from loadtest.clients.verification import Sample
from loadtest.clients.verifiers import Verifiers
from loadtest.programs.haproxy import fleet
from loadtest.programs.wrk import Wrk
from loadtest.rig import Rig
from loadtest.scenarios.load import (
    first_error, mixed_requests, promise_no_error, promise_no_wrong_byte, show_load)
from loadtest.sizes import MIB

# wrk is stopped sooner.
LONGEST_LOAD_SECONDS = 300
# Until HAProxy has seen a dead replica's connections close, it may still send a request on one.
NOTICE_SECONDS = 0.1


def restart(rig: Rig) -> None:
    """A rolling restart of both replicas behind HAProxy, under mixed load."""
    with fleet() as balancer:
        requests = mixed_requests(rig, balancer.port)
        exit_codes = []
        with (Wrk(balancer.port, requests, LONGEST_LOAD_SECONDS) as wrk,
              Verifiers(balancer.port, rig.inputs.assorted, 4, 32 * MIB) as verifiers):
            time.sleep(1)
            for replica in balancer.replicas:
                exit_codes.append(replica.drain())
                replica.start()
                balancer.wait_until_seen(replica, "UP")
            time.sleep(1)
            load = wrk.stop()

        show_load(rig, balancer.replicas, load, verifiers)
        promise_no_error(rig, load, verifiers)
        rig.report.promise(exit_codes == [0, 0], f"both exit with 0: {exit_codes}")
        rig.report.promise(all(one.metric("huffd_original_bytes") > 0 for one in balancer.replicas),
                           "both get work again")


def kill(rig: Rig) -> None:
    """kill -9 of one replica behind HAProxy, with uploads and downloads half done."""
    with fleet() as balancer:
        victim = balancer.replicas[0]
        held = hold_transfers(rig, balancer.port)
        doomed = int(victim.metric("huffd_requests_in_flight"))
        had_spool_files = victim.metric('huffd_spool_bytes{medium="disk"}') > 0

        with Verifiers(balancer.port, rig.inputs.assorted, 8, 8 * MIB) as verifiers:
            time.sleep(1)
            killing = time.monotonic()
            victim.kill()
            killed = time.monotonic()
            balancer.wait_until_seen(victim, "DOWN")
            time.sleep(1)
        lost = sum(map(fails, held))
        bystanders = [trip for trip in verifiers.failed()
                      if trip.ended < killing or trip.started > killed + NOTICE_SECONDS]

        rig.report.table([verifiers.measurement().row("verified round trips")])
        promise_no_wrong_byte(rig, verifiers)
        rig.report.promise(0 < lost == doomed < len(held),
                           f"of {len(held)} held transfers, just the replica's {doomed} fail, and "
                           f"the others end right: {lost} failed")
        rig.report.promise(not bystanders, "no round trip fails that was not under way at the kill"
                           + first_error(bystanders))
        rig.report.promise(had_spool_files and not any(victim.spool_dir.iterdir()),
                           "none of its spool files remains")


def hold_transfers(rig: Rig, port: int) -> list[Transfer]:
    """What remains of each download is more than all the buffers on its way can take."""
    sample = Sample.prove(port, rig.inputs.prose.cut(128 * MIB))
    held = [begin(port, sample, MIB) for begin in (upload, download) for _ in range(4)]
    for transfer in held:
        advance(transfer, steps=48)
    return held
