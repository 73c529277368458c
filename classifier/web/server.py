"""Serves the workbench to this machine alone."""

import logging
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
        server = create_server(
            create_app(lang), host=_HOST, port=port, max_request_body_size=MAX_UPLOAD
        )
    except OSError:
        raise OutputError(
            Text(
                f"Port {port} cannot be used. Stop what holds it, or give another with --port.",
                f"ポート {port} は使えません。使用中のプログラムを止めるか、--port で別の番号を指定してください。",
            )
        ) from None
    url = f"http://{_HOST}:{server.effective_port}/"  # type: ignore[union-attr]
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
