"""The Flask application, its defences, and the server that runs it."""

import logging
import socket
from collections.abc import Callable, Sequence
from datetime import timedelta
from importlib.util import find_spec
from ipaddress import ip_address
from pathlib import Path
from urllib.parse import urlsplit

from flask import Flask, Response, abort, render_template, request, send_file
from flask_wtf.csrf import CSRFError, CSRFProtect
from waitress.server import create_server
from werkzeug.exceptions import HTTPException

from quizgen.errors import QuizgenError
from quizgen.files.folder import replace_file
from quizgen.questions.bank import Bank
from quizgen.study.database import Database
from quizgen.study.homework import LINKS_FILE, Homework
from quizgen.web import homework, instructor, mock, practice, solver
from quizgen.web.filters import FILTERS
from quizgen.web.site import Site, site

LARGEST_REQUEST = 128 * 1024
_THREADS = 8
_CONNECTIONS = 450  # Windows can watch no more than 512 sockets
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; form-action 'self'; "
        "base-uri 'none'"
    ),
    "Referrer-Policy": "same-origin",  # a private link must not travel with a click
    "X-Content-Type-Options": "nosniff",
}


def create_app(served: Site, local_only: bool = True) -> Flask:
    app = Flask(__name__)
    app.extensions["quizgen"] = served
    address = urlsplit(served.address)
    app.config.update(
        SECRET_KEY=served.db.secret("session"),
        SESSION_COOKIE_NAME="quizgen",
        SESSION_COOKIE_SAMESITE="Lax",
        SESSION_COOKIE_SECURE=address.scheme == "https",
        PERMANENT_SESSION_LIFETIME=timedelta(days=400),
        MAX_CONTENT_LENGTH=LARGEST_REQUEST,
        WTF_CSRF_TIME_LIMIT=None,
    )
    app.jinja_env.filters.update(FILTERS)
    app.jinja_env.globals["site"] = site
    app.jinja_env.trim_blocks = app.jinja_env.lstrip_blocks = True

    @app.before_request
    def refuse_other_sites() -> None:
        # Another site could point its own name at this computer.
        host = urlsplit(f"//{request.host}").hostname or ""
        if local_only and host != address.hostname and not _is_loopback(host):
            abort(400, "This server does not answer to that name.")
        if request.method == "POST" and request.headers.get("Sec-Fetch-Site") == "cross-site":
            abort(403, "That form was sent from another site.")

    CSRFProtect(app)
    for module in (practice, solver, mock, homework, instructor):
        app.register_blueprint(module.pages)
    app.add_url_rule("/maths.ttf", view_func=_maths_font)
    app.after_request(_secured)
    app.register_error_handler(HTTPException, _error_page)
    return app


def _maths_font() -> Response:
    spec = find_spec("ziamath")  # wanted only for the font that it carries
    assert spec and spec.origin
    font = Path(spec.origin).parent / "fonts" / "STIXTwoMath-Regular.ttf"
    return send_file(font, "font/ttf", max_age=30 * 86400)


def _secured(response: Response) -> Response:
    response.headers.update(_HEADERS)
    if request.endpoint not in ("static", "_maths_font"):
        response.headers["Cache-Control"] = "no-store"
    return response


def _error_page(error: HTTPException) -> tuple[str, int]:
    text = error.description
    if isinstance(error, CSRFError):
        text = "That form has expired, or cookies are blocked. Go back, reload, and send it again."
    return render_template("error.html", name=error.name, text=text), error.code or 500


def _is_loopback(host: str) -> bool:
    try:
        return host == "localhost" or ip_address(host).is_loopback
    except ValueError:
        return False


def serve(
    data: Path,
    bank: Bank,
    sets: Sequence[Path],
    host: str,
    port: int,
    public_url: str | None,
    always_solves: bool,
    on_ready: Callable[[Site], None],
) -> None:
    """Runs until interrupted. Port 0 takes any free one."""
    if public_url and not (urlsplit(public_url).netloc and urlsplit(public_url).path in ("", "/")):
        raise QuizgenError(f"write the address as https://quiz.example.edu, not '{public_url}'")
    db = Database(data)
    homeworks = [Homework(db, path) for path in sets]
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family, backlog=1024)
    except (OSError, OverflowError) as error:
        raise QuizgenError(
            f"cannot listen on {host}:{port} ({error}); try another --port"
        ) from None
    name = (
        socket.gethostname() if host in ("0.0.0.0", "::") else f"[{host}]" if ":" in host else host
    )
    address = (public_url or f"http://{name}:{listener.getsockname()[1]}").rstrip("/")
    served = Site(db, bank, homeworks, address, always_solves)
    for each in homeworks:
        replace_file(each.folder / LINKS_FILE, each.links_csv(address))
    server = create_server(
        create_app(served, local_only=_is_loopback(host)),
        sockets=[listener],
        threads=_THREADS,
        connection_limit=_CONNECTIONS,
        max_request_body_size=LARGEST_REQUEST,
        max_request_header_size=32 * 1024,
        channel_timeout=30,
        ident="quizgen",
    )
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a short queue is no news
    on_ready(served)
    server.run()
