import re
import socket

import pytest

from classifier.errors import OutputError
from classifier.web import server
from classifier.web.app import MAX_UPLOAD, create_app


@pytest.fixture
def client():
    return create_app("en").test_client()


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "127.0.0.1:8051", "Origin": "http://127.0.0.1:8051"}, 200),
        ({"Host": "elsewhere.test:8051"}, 403),
        ({"Host": "127.0.0.1.elsewhere.test"}, 403),
        ({"Host": "127.0.0.1:8051", "Origin": "http://elsewhere.test"}, 403),
        ({"Host": "127.0.0.1:8051", "Origin": "http://127.0.0.1:9"}, 403),
        ({"Host": "127.0.0.1:8051", "Origin": "null"}, 403),
    ],
)
def test_a_foreign_host_or_origin_is_refused(client, headers, status):
    assert client.post("/ask", headers=headers).status_code == status


def test_the_page_holds_its_scripts_so_no_registry_can_give_them_a_wrong_type(client):
    page = client.get("/")
    assert page.mimetype == "text/html"
    assert "<script" in page.text
    assert not re.search(r"<script[^>]* src=", page.text)


def test_an_upload_past_the_limit_is_refused(client):
    too_long = {"CONTENT_LENGTH": str(MAX_UPLOAD + 1)}
    assert client.post("/ask", environ_overrides=too_long).status_code == 413


def test_a_second_server_does_not_take_a_busy_port(monkeypatch):
    if hasattr(socket, "SO_REUSEPORT"):
        # As on Windows: SO_REUSEADDR shares a port, and another option exists that does not.
        monkeypatch.setattr(socket, "SO_REUSEADDR", socket.SO_REUSEPORT)
        monkeypatch.setattr(socket, "SO_EXCLUSIVEADDRUSE", socket.SO_KEEPALIVE, raising=False)
    monkeypatch.setattr("waitress.server.BaseWSGIServer.run", lambda _: None)
    with socket.socket() as first:
        first.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        first.bind(("127.0.0.1", 0))
        first.listen()
        with pytest.raises(OutputError, match="--port"):
            server.serve(first.getsockname()[1], "en")
