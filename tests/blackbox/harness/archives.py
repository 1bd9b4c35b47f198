"""What the tests of the archives' routes share."""

from harness.server import wait_until

SHOP = "/archives/shop"


def numbered(first, end):
    return b"".join(b"line %d of shop%d status=%d\n" % (n, n % 7, 500 if n % 97 == 0 else 200)
                    for n in range(first, end))


def append(server, body, path=SHOP, **headers):
    fields = {name.replace("_", "-"): value for name, value in headers.items()}
    reply = server.post(path, body, headers=fields)
    assert (reply.status_code, reply.content) == (204, b"")


def read(server, path=SHOP, **parameters):
    reply = server.get(path, params=parameters)
    assert reply.status_code == 200, reply.text
    assert "Huff-Damaged-Files" not in reply.headers
    return reply.content


def wait_until_sealed(server):
    wait_until(lambda: server.metrics()["huffd_archive_unsealed_bytes"] == 0)
