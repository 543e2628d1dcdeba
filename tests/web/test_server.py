import http.client
import json
import signal
import socket
import subprocess
import sys
from functools import partial
from urllib.parse import urlsplit

import pytest

from prodplan.web import routes
from tests.shared import ROOT

PATHS = ["/", "/live.js", "/board", "/plan.xlsx", "/blank.xlsx"]


def ask(address, path, body=None, token=True, **headers):
    parts = urlsplit(address)
    connection = http.client.HTTPConnection(parts.netloc, timeout=60)
    query = f"{'&' if '?' in path else '?'}{parts.query}" if token else ""
    try:
        connection.request("GET" if body is None else "POST", path + query, body, headers)
        response = connection.getresponse()
        return response.status, response.read()
    finally:
        connection.close()


def test_a_request_needs_the_token_our_host_and_no_other_origin(live):
    for path in PATHS:
        assert ask(live.address, path, Origin=f"http://127.0.0.1:{live.port}")[0] == 200
        assert ask(live.address, path, token=False)[0] == 403
        assert ask(live.address, f"{path}?token=%C3%A9", token=False)[0] == 403
        assert ask(live.address, path, Host=f"example.invalid:{live.port}")[0] == 403
    for origin in ("http://example.invalid", "null"):
        assert ask(live.address, "/act", b'{"action": "reset"}', Origin=origin)[0] == 403


def test_it_serves_no_file_but_its_own_and_takes_no_path(empty, workbook):
    assert {ask(empty.address, path)[0] for path in ("/shop.xlsx", "/static/live.js", "/../shop.xlsx")} == {
        404
    }
    ask(empty.address, f"/upload?name={workbook.parent.as_posix()}/other.xlsx", workbook.read_bytes())
    assert empty.desk.wait_for(lambda state: state.is_final, 60).planned.plant.name == "other"
    assert list(workbook.parent.iterdir()) == [workbook]


def test_an_upload_past_the_limit_is_refused_whether_or_not_it_says_its_size(empty, monkeypatch):
    monkeypatch.setattr(routes, "LARGEST_UPLOAD", 10)
    assert ask(empty.address, "/upload", b"x" * 11)[0] == 413
    assert ask(empty.address, "/upload", iter([b"x" * 11]))[0] == 413
    assert empty.desk.state.source is None


@pytest.mark.parametrize(
    ("asked", "refusal"),
    [
        ({"action": "edit", "changes": [{"field": "demand", "part": "Geer", "scale": 2}]}, '"Gear"'),
        ({"action": "edit", "changes": [{"field": "night_limit", "set": "-1"}]}, "0 or more"),
        ({"action": "edit", "changes": [{"field": "regular_hours", "set": "unlimited"}]}, "regular_hours"),
        ({"action": "slide", "figure": "demand", "position": "nan"}, "not a number"),
        ({"action": "name", "name": " "}, "a name"),
        ({"action": "load", "name": "gone"}, "no longer"),
        ([], "not understood"),
    ],
)
def test_a_change_that_cannot_be_made_is_refused_in_words(live, asked, refusal):
    live.desk.wait_for(lambda state: state.is_final, 60)
    assert refusal in json.loads(ask(live.address, "/act", json.dumps(asked))[1])["refusal"]
    assert live.desk.state.changes == ()


@pytest.mark.skipif(sys.platform == "win32", reason="a test cannot send Ctrl-C to one process there")
def test_the_command_prints_its_address_first_steps_round_a_taken_port_and_ends_on_ctrl_c():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        command = [sys.executable, "-m", "prodplan", "open", "--no-browser", "--port", str(port)]
        # A shell's background job ignores Ctrl-C, and hands that on.
        heed = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        with subprocess.Popen(command, cwd=ROOT, preexec_fn=heed, **pipes) as run:
            try:
                address = run.stdout.readline().strip()
                assert urlsplit(address).hostname == "127.0.0.1" and urlsplit(address).port != port
                assert b"Open the example" in ask(address, "/board")[1]
                run.send_signal(signal.SIGINT)
                assert run.wait(30) == 130
                assert "Traceback" not in run.stderr.read()
            finally:
                run.kill()
