"""HTTP on a bare socket, for what no well-behaved client would send."""

import json
import select
import socket
import struct
from dataclasses import dataclass

from requests.structures import CaseInsensitiveDict

from loadtest.paths import BUILD

# In seconds. ThreadSanitizer makes the coders many times slower.
PATIENCE = 120 if BUILD.name == "tsan" else 30


@dataclass
class Reply:
    """Has the members of a requests.Response that the tests use."""

    status_code: int
    headers: CaseInsensitiveDict
    content: bytes

    def json(self):
        return json.loads(self.content)


def head(method, target, *fields, version="1.1"):
    lines = [f"{method} {target} HTTP/{version}", "Host: test", *fields, "", ""]
    return "\r\n".join(lines).encode("latin-1")


def post(target, body, *fields, version="1.1"):
    return head("POST", target, f"Content-Length: {len(body)}", *fields, version=version) + body


def chunk(data):
    return b"%x\r\n%s\r\n" % (len(data), data)


def assert_problem(reply, status, code, mentions=""):
    assert reply.status_code == status, reply.content[:300]
    assert reply.headers["Content-Type"] == "application/problem+json"
    assert reply.headers["X-Request-ID"]
    problem = reply.json()
    assert (problem["status"], problem["code"]) == (status, code), problem
    assert problem["title"]
    assert mentions in problem["detail"]


class Wire:
    def __init__(self, address, receive_buffer=None):
        self.socket = socket.socket(socket.AF_INET6 if ":" in address[0] else socket.AF_INET)
        self.socket.settimeout(PATIENCE)
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        if receive_buffer:
            self.socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, receive_buffer)
        self.input = self.socket.makefile("rb")
        self.socket.connect(address)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def send(self, data):
        self.socket.sendall(data)

    def read_head(self):
        status_line = self.input.readline()
        assert status_line.startswith(b"HTTP/1.1 "), status_line[:100]
        headers = CaseInsensitiveDict()
        while line := self.input.readline().rstrip(b"\r\n"):
            name, value = line.decode("ascii").split(": ", 1)
            assert name not in headers
            headers[name] = value
        return Reply(int(status_line.split()[1]), headers, b"")

    def read_reply(self):
        reply = self.read_head()
        size = 0 if reply.status_code == 204 else int(reply.headers["Content-Length"])
        reply.content = self.input.read(size)
        assert len(reply.content) == size
        return reply

    def ask(self, request):
        self.send(request)
        return self.read_reply()

    def has_news(self, within=0):
        """Whether the server has sent something or closed."""
        poll = select.poll()
        poll.register(self.socket, select.POLLIN)
        return bool(poll.poll(within * 1000))

    def ends(self):
        """Waits for the next byte, and tells whether the connection closed in order instead."""
        return self.input.read(1) == b""

    def reset(self):
        self.socket.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
        self.close()

    def close(self):
        self.input.close()
        self.socket.close()
