"""Whom the server answers, and how it starts."""

import http.client
import os
import signal
import socket
import time
from urllib.parse import urlsplit

import pytest
from serving import serving, started

SOCKET = "/_nicegui_ws/socket.io/?EIO=4&transport=websocket"
POLLING = "/_nicegui_ws/socket.io/?EIO=4&transport=polling"
UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "MDEyMzQ1Njc4OWFiY2RlZg==",
}


@pytest.fixture(scope="module")
def port(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("server"), "--port", 0) as address:
        yield urlsplit(address).port


def answer(port, path="/", method="GET", **headers):
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
    connection.request(method, path, headers={key: value.format(port=port) for key, value in headers.items()})
    response = connection.getresponse()
    connection.close()
    return response


@pytest.mark.parametrize(("path", "more", "welcome"), [("/", {}, 200), (POLLING, {}, 200), (SOCKET, UPGRADE, 101)])
@pytest.mark.parametrize(
    ("headers", "is_own"),
    [
        ({}, True),
        ({"Origin": "http://127.0.0.1:{port}"}, True),
        ({"Host": "localhost:{port}", "Origin": "http://localhost:{port}"}, True),
        ({"Host": "other.example:{port}"}, False),
        ({"Host": "other.example:{port}", "Origin": "http://other.example:{port}"}, False),
        ({"Host": "127.0.0.1.other.example:{port}"}, False),
        ({"Host": "127.0.0.1"}, False),
        ({"Origin": "http://other.example"}, False),
        ({"Origin": "http://127.0.0.1:1"}, False),
        ({"Origin": "null"}, False),
    ],
)
def test_only_its_own_host_and_origin_are_answered(port, path, more, welcome, headers, is_own):
    assert answer(port, path, **more | headers).status == (welcome if is_own else 403)


def test_the_page_may_load_nothing_from_elsewhere_nor_be_framed(port):
    policy = answer(port).getheader("Content-Security-Policy")
    assert "default-src 'self'" in policy
    assert "frame-ancestors 'none'" in policy


@pytest.mark.parametrize(
    ("headers", "status"), [({"Content-Length": "33000000"}, 413), ({"Transfer-Encoding": "chunked"}, 411)]
)
def test_too_large_an_upload_is_refused_unread(port, headers, status):
    assert answer(port, "/_nicegui/client/x/upload/1", "POST", **headers).status == status


def test_it_listens_on_loopback_alone():
    from tbfem.app.server import _listen

    with _listen(0) as listener:
        assert listener.getsockname()[0] == "127.0.0.1"


def test_a_port_that_was_asked_for_and_is_taken_is_named(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as other:
        server = started(tmp_path, "--port", taken := other.getsockname()[1])
        out, errors = server.communicate(timeout=60)
    assert (server.returncode, out) == (2, "")
    assert f"--port {taken} is taken" in errors


def test_another_port_is_taken_if_the_usual_one_is_not_free(monkeypatch):
    from tbfem.app import server

    with socket.create_server(("127.0.0.1", 0)) as other:
        monkeypatch.setattr(server, "USUAL_PORT", other.getsockname()[1])
        with server._listen(None) as listener:
            assert listener.getsockname()[1] != server.USUAL_PORT


def test_a_missing_model_is_refused_before_anything_listens(tmp_path):
    server = started(tmp_path, "absent.toml", "--port", 0)
    assert server.communicate(timeout=60) == ("", "absent.toml: there is no such file.\n")
    assert server.returncode == 2


def test_without_the_extra_it_says_how_to_install_it(run, monkeypatch):
    monkeypatch.setattr("tbfem.cli.page.find_spec", lambda name: None)
    done = run("app")
    assert (done.code, done.out) == (2, "")
    assert 'pip install ".[app]"' in done.err


@pytest.mark.skipif(os.name != "posix", reason="it signals a process group")
def test_ctrl_c_stops_it_quietly_while_its_workers_are_busy(tmp_path):
    server = started(tmp_path, "--port", 0)
    assert answer(urlsplit(server.stdout.readline().strip()).port).status == 200
    time.sleep(1)  # by now the workers are warming up
    os.killpg(server.pid, signal.SIGINT)
    assert "Traceback" not in server.communicate(timeout=60)[1]
    assert server.returncode == 0
