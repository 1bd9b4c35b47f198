"""/openapi.json against real replies, and how the web page is served."""

import json
from pathlib import Path
from urllib.parse import urljoin

import jsonschema
import pytest

from harness.inputs import KIB, log_lines
from harness.server import Server

API = Path(__file__).parents[3] / "api"
DESCRIPTION = json.loads((API / "openapi.json").read_text())
OPERATIONS = [(method, path) for path, item in DESCRIPTION["paths"].items()
              for method in item if method != "parameters"]


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dictionaries")
    (folder / "index.html.dict").write_bytes(log_lines(KIB))
    archives = tmp_path_factory.mktemp("archives")
    with Server("--dictionary-dir", folder, "--archive-dir", archives) as one:
        one.post("/archives/index.html", b"a line")
        one.post("/archives/empty", b"")
        yield one


def resolved(node):
    if "$ref" not in node:
        return node
    _, _, kind, name = node["$ref"].split("/")
    return DESCRIPTION["components"][kind][name]


def validate(value, schema):
    with_references = schema | {"components": DESCRIPTION["components"]}
    jsonschema.Draft202012Validator(with_references).validate(value)


def assert_described(reply, method, path):
    responses = DESCRIPTION["paths"][path][method]["responses"]
    status = str(reply.status_code)
    response = resolved(responses.get(status) or responses[status[0] + "XX"])

    assert {name for name in reply.headers if name.startswith("Huff-")} <= set(response["headers"])
    for name, header in response["headers"].items():
        header = resolved(header)
        assert name in reply.headers or not header["required"]
        if name in reply.headers:
            is_text = resolved(header["schema"])["type"] == "string"
            validate(reply.headers[name] if is_text else json.loads(reply.headers[name]),
                     header["schema"])

    if reply.status_code == 204:
        return
    media_type = reply.headers["Content-Type"].split(";")[0]
    content = response["content"].get(media_type) or response["content"]["*/*"]
    if media_type.endswith("json"):
        validate(reply.json(), content["schema"])


def call(server, method, path, **options):
    reply = server.request(method, path.replace("{name}", "index.html"), **options)
    assert_described(reply, method, path)
    return reply.status_code


def test_serves_the_description_of_its_own_version(server):
    assert server.get("/openapi.json").json() == DESCRIPTION
    assert DESCRIPTION["info"]["version"] == server.get("/stats").json()["version"]


@pytest.mark.parametrize("method, path", OPERATIONS)
def test_replies_are_as_described(server, method, path):
    for body in [log_lines(4 * KIB)] if path.startswith("/train") else (b"", b"one two oatmeal"):
        if path.startswith("/decode"):
            body = server.result("/encode", body)
        status = call(server, method, path, data=None if method == "get" else body)
        assert status == (204 if path.startswith("/archives") and method != "get" else 200)
    assert call(server, method, path, headers={"Pad": "x" * 40 * KIB}) == 431


def test_errors_are_as_described(start):
    server = start("--max-size", "1KiB", "--spool-memory", "0", "--spool-disk", "0")
    assert call(server, "post", "/decode", data=b"junk") == 422
    assert call(server, "post", "/encode", data=bytes(2 * KIB)) == 413
    assert call(server, "post", "/encode", data=b"x") == 503


def test_the_description_names_the_server_relative_to_itself():
    [described] = DESCRIPTION["servers"]
    assert urljoin("http://host/compress/openapi.json", described["url"]) == "http://host/compress/"


def test_every_described_parameter_value_is_accepted(server):
    needs = {"format": {}, "element": {}, "magic": {"format": "postorder"}, "level": {}}
    parameters = list(map(resolved, DESCRIPTION["paths"]["/encode"]["post"]["parameters"]))
    assert [parameter["name"] for parameter in parameters] == [*needs, "from", "dictionary"]
    for parameter in parameters[:len(needs)]:
        schema = resolved(parameter["schema"])
        for value in schema.get("enum") or schema["examples"]:
            validate(value, schema)
            query = needs[parameter["name"]] | {parameter["name"]: value}
            assert call(server, "post", "/encode", data=b"x", params=query) == 200


def test_conversions_and_dictionaries_are_as_described(server):
    for source in resolved(DESCRIPTION["components"]["parameters"]["From"]["schema"])["enum"]:
        body = server.result("/encode?format=" + source.replace("auto", "zstd"), b"x")
        query = {"from": source, "format": "zstd", "level": 19, "dictionary": "index.html"}
        assert call(server, "post", "/encode", data=body, params=query) == 200
        validate(source, DESCRIPTION["components"]["parameters"]["DecodeFormat"]["schema"])
        assert call(server, "post", "/decode", data=body, params={"format": source}) == 200
    assert call(server, "post", "/encode", data=b"junk", params={"from": "auto"}) == 422


def test_a_count_is_as_described(server):
    assert call(server, "get", "/archives/{name}", params={"count": "true"}) == 200


def test_generated_clients_are_told_that_bodies_are_binary():
    bodies = [*DESCRIPTION["components"]["requestBodies"].values(),
              *DESCRIPTION["components"]["responses"].values()]
    schemas = [content["schema"] for body in bodies
               for kind, content in body.get("content", {}).items()
               if kind.startswith("application/") and not kind.endswith("json")]
    assert schemas and all(resolved(schema)["format"] == "binary" for schema in schemas)


def test_serves_the_page_and_its_files_under_a_strict_policy(server):
    assert server.get("/").headers["Content-Type"] == "text/html; charset=utf-8"
    files = {f"/{file.relative_to(API)}": file for file in (API / "web").rglob("*.*")}
    for path, file in (files | {"/": API / "web/index.html"}).items():
        reply = server.get(path)
        assert reply.content == file.read_bytes()
        assert reply.headers["X-Content-Type-Options"] == "nosniff"
        policy = reply.headers["Content-Security-Policy"]
        assert policy.startswith("default-src 'none'") and "unsafe" not in policy
