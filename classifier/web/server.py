"""Serves the workbench to this machine alone."""

import logging
import socket
import sys
import webbrowser

from waitress.server import create_server

from classifier.errors import OutputError
from classifier.text import Lang, Text, pick
from classifier.web.app import MAX_UPLOAD, create_app

_HOST = "127.0.0.1"


def serve(port: int, lang: Lang) -> None:
    logging.getLogger("waitress").setLevel(logging.ERROR)
    try:
        listener = _bind_socket(port)
    except OSError:
        raise OutputError(
            Text(
                f"Port {port} cannot be used. Stop what holds it, or give another with --port.",
                f"ポート {port} は使えません。使用中のプログラムを止めるか、--port で別の番号を指定してください。",
            )
        ) from None
    server = create_server(create_app(lang), sockets=[listener], max_request_body_size=MAX_UPLOAD)
    url = f"http://{_HOST}:{listener.getsockname()[1]}/"
    print(
        pick(
            lang,
            f"The workbench is at {url} (Ctrl-C stops it)",
            f"作業画面: {url} （Ctrl-C で終了）",
        ),
        flush=True,
    )
    if sys.stdout.isatty():
        webbrowser.open(url)
    server.run()


def _bind_socket(port: int) -> socket.socket:
    """Bind the port here, since waitress sets SO_REUSEADDR, which on Windows takes a busy port."""
    # Outside Windows, SO_REUSEADDR only lets a stopped server start again at once.
    option = getattr(socket, "SO_EXCLUSIVEADDRUSE", socket.SO_REUSEADDR)
    listener = socket.socket()
    try:
        listener.setsockopt(socket.SOL_SOCKET, option, 1)
        listener.bind((_HOST, port))
        listener.listen()
    except OSError:
        listener.close()
        raise
    return listener
