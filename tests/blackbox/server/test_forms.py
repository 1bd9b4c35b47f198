"""Text fields beside the file of a multipart body."""

import gzip

import pytest

from harness.inputs import KIB, MIB, log_lines
from harness.wire import assert_problem, head, post

DATA = log_lines(MIB)
MULTIPART = "Content-Type: multipart/form-data; boundary=b"


@pytest.fixture
def file(tmp_path):
    (tmp_path / "app.log").write_bytes(DATA)
    return tmp_path / "app.log"


def send(server, path, **fields):
    return server.post(path, fields, files={"upload": ("app.log", DATA)})


def test_curl_may_send_other_fields_on_either_side(server, file):
    encoded = server.curl("/encode", "-F", "note=x", "-F", f"file=@{file}", "-F", "submit=Send")
    assert encoded == server.result("/encode", DATA)


@pytest.mark.parametrize("query, fields, same_as", [
    ("", {"format": "gzip", "level": "6"}, "format=gzip&level=6"),
    ("level=0", {"element": "2", "note": "x"}, "level=0&element=2"),
    ("magic=deadbeef", {"format": "postorder"}, "format=postorder&magic=deadbeef"),
])
def test_options_before_the_file_count_as_query_parameters(server, query, fields, same_as):
    reply = send(server, f"/encode?{query}", **fields)
    assert reply.content == server.result(f"/encode?{same_as}", DATA)
    assert 'filename="app.log.' in reply.headers["Content-Disposition"]


def test_a_field_names_the_format_to_decode(server):
    encoded = server.result("/encode?format=counts", b"one two oatmeal")
    reply = server.post("/decode", {"format": "counts"}, files={"file": encoded})
    assert reply.content == b"one two oatmeal"


def test_options_hold_for_an_empty_file(server):
    reply = server.post("/encode", {"format": "gzip"}, files={"file": b""})
    assert reply.headers["Huff-Format"] == "gzip" and gzip.decompress(reply.content) == b""


@pytest.mark.parametrize("path, fields, mentions", [
    ("/encode", {"format": "zip"}, "postorder"),
    ("/encode", {"format": "counts", "level": "1"}, "level"),
    ("/encode?level=1", {"level": "1"}, "twice"),
    ("/encode?magic=deadbeef", {}, "magic"),
    ("/decode", {"level": "1"}, "level"),
])
def test_bad_options_are_refused_as_in_the_query(server, path, fields, mentions):
    assert_problem(send(server, path, **fields), 400, "bad_parameter", mentions)


def test_a_bad_query_is_refused_before_the_form_is_sent(server):
    request = head("POST", "/encode?level=12", MULTIPART, "Content-Length: 99",
                   "Expect: 100-continue")
    assert_problem(server.connect().ask(request), 400, "bad_parameter", "level")


@pytest.mark.parametrize("parts, mentions", [
    ([("file", ("a", DATA)), ("level", (None, "3"))], "before the file"),
    ([("one", ("a", DATA)), ("two", ("b", DATA))], "second file"),
    ([("format", (None, "gzip")), ("note", (None, "x"))], "file name"),
    ([("note", (None, "x" * 40 * KIB)), ("file", ("a", DATA))], "text fields"),
], ids=["late option", "two files", "no file", "long field"])
def test_says_what_is_wrong_with_a_form(server, parts, mentions):
    assert_problem(server.post("/encode", None, files=parts), 400, "bad_request", mentions)


@pytest.mark.parametrize("coding", ["base64", "Quoted-Printable"])
def test_refuses_a_part_that_is_not_plain_bytes(server, coding):
    def ask(name):
        body = f"--b\r\nContent-Transfer-Encoding: {name}\r\n\r\nZGF0YQ==\r\n--b--".encode()
        return server.connect().ask(post("/encode", body, MULTIPART))

    assert_problem(ask(coding), 400, "bad_request", coding)
    assert ask("Binary").status_code == ask("8bit").status_code == 200


def test_undoes_a_forms_escapes_in_the_name(server):
    reply = server.post("/encode", None, files={"file": ('5" 100%.txt', b"x")})
    assert reply.headers["Content-Disposition"].endswith("UTF-8''5%22%20100%25.txt.huff")
