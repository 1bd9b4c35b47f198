"""The recipes of docs/archives.md."""

import gzip
import json
import re
import shlex

import pytest
import yaml

from loadtest.clients.connection import Connection, Refusal, get
from loadtest.paths import ROOT
from loadtest.programs.huffd import Huffd
from loadtest.programs.process import eventually
from loadtest.programs.syslog_ng import SyslogNg, recipe

EVENTS = [{"date": 1798900000.25, "log": 'GET /a?b=[1,2] "ok"\n'}, {"log": "é \\", "n": [1, {}]}]
LINES = [json.dumps(event, separators=(",", ":"), ensure_ascii=False) for event in EVENTS]
ARRAY, NDJSON = f"[{','.join(LINES)}]", "\n".join(LINES) + "\n"


@pytest.fixture
def server(tmp_path):
    (tmp_path / "tokens").write_text("TOKEN # shipper append=shop,syslog\nreader # me read=*\n")
    with Huffd("--archive-dir", tmp_path / "archives", "--token-file", tmp_path / "tokens") as one:
        yield one


def send(server, path, body, content_type, authorization, coding):
    with Connection(server.port) as connection:
        connection.append(path, gzip.compress(body), {
            "Content-Type": content_type, "Content-Encoding": coding,
            "Authorization": authorization})


def test_syslog_ng_delivers_what_it_read_while_huffd_was_down(need, server):
    need("syslog-ng")
    server.kill()
    with SyslogNg(server.address, "TOKEN") as shipper:
        shipper.write_numbered(range(12_000))
        assert eventually(lambda: "error sending HTTP request" in shipper.log()), shipper.log()
        server.start()
        assert eventually(lambda: server.metric("huffd_archive_appends") > 0)
        assert eventually(lambda: get(server.port, "/archives/syslog?contains=r+11999+", "reader"))
    lines = get(server.port, "/archives/syslog", "reader").splitlines()
    messages = [line.split(" ", 2)[2] for line in lines]
    assert messages == [f"order {n} was paid" for n in range(12_000)]


# The first is what the recipe sends. The second follows `framing.method: newline_delimited`, and
# the third `codec: text`.
@pytest.mark.parametrize("content_type, body", [
    ("application/json", ARRAY), ("application/x-ndjson", NDJSON), ("text/plain", NDJSON[:-1])])
def test_takes_what_vector_sends(server, content_type, body):
    sink = yaml.safe_load(recipe("Vector"))["sinks"]["huffd"]
    path = sink["uri"].removeprefix("http://huffd:8080")
    send(server, path, body.encode(), content_type, f"Bearer {sink['auth']['token']}",
         sink["compression"])
    assert get(server.port, path, "reader") == NDJSON


def test_takes_what_fluent_bit_sends(server):
    output = dict(re.findall(r"^ +(\w+) +(.*)", recipe("Fluent Bit"), re.MULTILINE))
    formats = {"json_lines": ("application/x-ndjson", NDJSON), "json": ("application/json", ARRAY)}
    fields = (output["header"].removeprefix("Authorization "), output["compress"])
    for content_type, body in formats.values():
        send(server, output["uri"], body.encode(), content_type, *fields)
    with pytest.raises(Refusal, match=f"415 .*format {output['format']}"):
        send(server, output["uri"], b"\x92\x01\x80", "application/msgpack", *fields)
    assert get(server.port, output["uri"], "reader") == 2 * NDJSON


def test_rclone_moves_just_sealed_files_and_a_copy_restores_them(tool, server, tmp_path):
    archives, remote = tmp_path / "archives", tmp_path / "remote"
    send(server, "/archives/shop", b"sealed", "text/plain", "Bearer TOKEN", "gzip")
    server.drain()
    server.start()
    send(server, "/archives/shop", b"in a journal", "text/plain", "Bearer TOKEN", "gzip")
    tool("find", archives, "-exec", "touch", "-d", "40 days ago", "{}", "+")
    command = re.search("^rclone .*", (ROOT / "docs/archives.md").read_text(), re.MULTILINE)[0]
    places = {"archives": archives, "remote:logs": remote}
    tool(*(places.get(word, word) for word in shlex.split(command)), HOME=str(tmp_path))
    assert get(server.port, "/archives/shop", "reader") == "in a journal\n"
    tool("rclone", "copy", remote, archives, HOME=str(tmp_path))
    assert get(server.port, "/archives/shop", "reader") == "sealed\nin a journal\n"
