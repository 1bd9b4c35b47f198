"""Whether archives give back what they acknowledged."""

import gzip
import itertools
import random
import re
import subprocess
import threading
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from loadtest.clients.connection import FAILURES, Connection
from loadtest.paths import BUILD, scratch
from loadtest.programs.haproxy import Replica, fleet
from loadtest.programs.huffd import Huffd
from loadtest.programs.process import eventually, wait_until
from loadtest.programs.syslog_ng import SyslogNg
from loadtest.rig import Rig
from loadtest.scenarios.keeper import (
    SHOP, batches, keeper, log_set, promise_composure, read, wait_until_sealed)
from loadtest.sizes import KIB

KILLS = 1000
SENDERS_PER_REPLICA = 2
SHIPPED_LINES = 1_000_000
TOKEN = "for-the-load-test"


def batched(rig: Rig) -> None:
    """The log set in gzip batches of 16 KiB, with an archive for each file."""
    logs = log_set(rig)
    bodies = [(name, gzip.compress(batch, 1))
              for name, text in logs.items() for batch in batches(text, 16 * KIB)]

    def reads_back(server: Huffd) -> bool:
        return all(read(server.port, f"/archives/{name}") == text for name, text in logs.items())

    def send() -> None:
        with Connection(server.port) as connection:
            for name, body in bodies:
                connection.append(f"/archives/{name}", body, {"Content-Encoding": "gzip"})

    with scratch() as folder:
        with keeper(folder) as server:
            promise_composure(rig, server, send)
            rig.report.promise(reads_back(server), "the journals read back byte for byte")
            server.drain()
        with keeper(folder) as server:
            wait_until_sealed(folder)
            rig.report.promise(reads_back(server), "so do the sealed files")
        ratios = [sum(file.stat().st_size for file in (folder / name).rglob("*.huff"))
                  / len(subprocess.check_output([BUILD / "huff", "-6"], input=text))
                  for name, text in logs.items()]
    rig.report.promise(max(ratios) <= 1.02, f"each of the {len(logs)} is within 2% of huff -6: "
                       f"{min(ratios):.4f} to {max(ratios):.4f}")


class Sender:
    """Sends each body once. Its lines name it, and say how many they are."""

    def __init__(self, number: int, port: int) -> None:
        self._number = number
        self._port = port
        self.acknowledged: list[bytes] = []

    def run(self, stop: threading.Event) -> None:
        with Connection(self._port) as connection:
            for count in itertools.takewhile(lambda _: not stop.is_set(), itertools.count()):
                lines = 2000 if count % 101 == 0 else 1 + count % 13
                name = b"%d-%d" % (self._number, count)
                try:
                    connection.append(SHOP, self.body(name, lines))
                    self.acknowledged.append(name)
                except FAILURES:
                    connection.close()
                    time.sleep(0.005)

    @staticmethod
    def body(name: bytes, lines: int) -> bytes:
        return b"".join(b"body %s has %d lines, and this is number %d\n" % (name, lines, line)
                        for line in range(lines))


def crashes(rig: Rig) -> None:
    """1,000 times kill -9 of one of two replicas on a folder, while both append and seal."""
    pick = random.Random(1)
    stop = threading.Event()
    flags = ("--archive-roll-size", "32KiB")
    with (scratch() as folder, keeper(folder, *flags) as first, keeper(folder, *flags) as second,
          ThreadPoolExecutor() as threads):
        senders = [Sender(number, server.port)
                   for number, server in enumerate(SENDERS_PER_REPLICA * [first, second])]
        running = [threads.submit(sender.run, stop) for sender in senders]
        try:
            for _ in range(KILLS):
                victim = pick.choice([first, second])
                wait_until(lambda: victim.metric("huffd_archive_appends") > 0, "it has work")
                time.sleep(pick.uniform(0, 0.02))
                victim.kill()
                victim.start()
        finally:
            stop.set()
        for sender in running:
            sender.result()
        text = read(first.port, SHOP)
        for server in (first, second):
            server.drain()
        first.start()
        wait_until_sealed(folder)
        rig.report.promise(read(first.port, SHOP) == text, "sealing what is left changes no line")

    bodies = re.findall(rb"body (\S+) has (\d+) lines, and this is number 0\n", text)
    stored = Counter(name for name, _ in bodies)
    acknowledged = {name for sender in senders for name in sender.acknowledged}
    rig.report.promise(acknowledged <= set(stored), f"none of {len(acknowledged):,} acknowledged "
                       f"bodies is lost: {len(acknowledged - set(stored))}")
    rig.report.promise(len(stored) == len(bodies), "none is doubled")
    rig.report.promise(b"".join(Sender.body(name, int(lines)) for name, lines in bodies) == text,
                       f"each is whole, as are {len(stored) - len(acknowledged)} without a reply")


def shipping(rig: Rig) -> None:
    """syslog-ng sends a million lines through HAProxy, during a rolling restart and a kill -9."""
    with scratch() as folder:
        (folder / "tokens").write_text(f"{TOKEN} # tester append=syslog read=syslog\n")
        flags = ["--token-file", str(folder / "tokens"), "--archive-dir", str(folder / "archives")]
        with fleet(flags=flags) as balancer, SyslogNg(balancer.address, TOKEN) as shipper:
            def replace(replica: Replica, end: Callable[[Replica], object]) -> None:
                wait_until(lambda: replica.metric("huffd_archive_appends") > 0, "it has work")
                end(replica)
                balancer.wait_until_seen(replica, "DOWN")
                replica.start()
                balancer.wait_until_seen(replica, "UP")

            def numbers_in(replica: Replica) -> list[int]:
                text = read(replica.port, "/archives/syslog", TOKEN)
                return [int(number) for number in re.findall(rb" order (\d+) was paid\n", text)]

            first, second = balancer.replicas
            ends = [(first, Replica.drain), (second, Replica.drain), (first, Replica.kill)]
            written = 0
            with ThreadPoolExecutor(1) as thread:
                for replica, end in ends:
                    mishap = thread.submit(replace, replica, end)
                    while not mishap.done() and written < SHIPPED_LINES:
                        shipper.write_numbered(range(written, written := written + 2000))
                        time.sleep(0.05)
                    mishap.result()
            rig.report.promise(written < SHIPPED_LINES, f"lines flow all the while: {written:,}")
            shipper.write_numbered(range(written, SHIPPED_LINES))

            def has_last_line() -> bytes:
                time.sleep(0.5)  # Searches must not take the shipper's CPU.
                return read(first.port, f"/archives/syslog?contains=r+{SHIPPED_LINES - 1}+", TOKEN)

            eventually(has_last_line)
            for replica in balancer.replicas:
                numbers = numbers_in(replica)
                rig.report.promise(set(numbers) == set(range(SHIPPED_LINES)),
                                   f"{replica.name} finds every line: {len(set(numbers)):,}, and "
                                   f"{len(numbers) - len(set(numbers)):,} that were sent twice")
