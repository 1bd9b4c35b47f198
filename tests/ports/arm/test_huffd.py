"""The cross-built huffd, under emulation."""

import requests

from agreement import MIB, huff_encode, log_lines
from loadtest.paths import ROOT, find_program
from loadtest.programs.huffd import Huffd

ARM = ROOT / "build/arm64"


class EmulatedHuffd(Huffd):
    def command(self):
        _, *flags = super().command()
        return [find_program("qemu-aarch64"), "-L", "/usr/aarch64-linux-gnu",
                "-E", f"LD_LIBRARY_PATH={ARM}/packages/usr/lib/aarch64-linux-gnu",
                ARM / "huffd", *flags]


def test_serves_a_round_trip_with_neon():
    data = log_lines(3 * MIB)
    with EmulatedHuffd() as huffd, requests.Session() as http:
        http.trust_env = False
        url = f"http://{huffd.address}"
        packed = http.post(f"{url}/encode", data, timeout=60).content
        assert packed == huff_encode(data)
        assert http.post(f"{url}/decode", packed, timeout=60).content == data
        assert http.get(f"{url}/stats", timeout=60).json()["cpu"] == "neon"
        assert huffd.drain() == 0
