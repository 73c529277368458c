"""Defines the routes of `soilclass serve`: the page and its answers, for this machine alone."""

import threading

from flask import Flask, Response, abort, request

from classifier.text import Lang
from classifier.web.page import MAX_FILES_SIZE, read_script, render_page
from classifier.web.workbench import Workbench

MAX_UPLOAD = 2 * MAX_FILES_SIZE
"""A request is larger than its files, since base64 adds a third."""
_HOSTS = ("127.0.0.1", "localhost")
_POLICY = "script-src {script}; connect-src 'self'"
_HEADERS = {
    "Content-Security-Policy": "frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


def create_app(default: Lang) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.config.update(MAX_CONTENT_LENGTH=MAX_UPLOAD)
    workbench, one_at_a_time = Workbench(), threading.Lock()

    @app.before_request
    def refuse_strangers() -> None:
        # A page elsewhere can point its own name at 127.0.0.1, or post a form to it.
        host = request.headers.get("Host", "")
        name, _, port = host.partition(":")
        is_ours = name in _HOSTS and (not port or port.isdigit())
        if not is_ours or request.headers.get("Origin", f"http://{host}") != f"http://{host}":
            abort(403)

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response

    @app.get("/")
    def show_page() -> str:
        return render_page(default, read_script("to_server"), _POLICY)

    @app.post("/ask")
    def ask() -> Response:
        text = request.get_data(as_text=True)
        with one_at_a_time:
            return Response(workbench.answer(text), mimetype="application/json")

    return app
