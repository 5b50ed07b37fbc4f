"""The routes, and the guards that keep other sites and long jobs out."""

import mimetypes
import threading
from typing import Any

from flask import Flask, Response, abort, request
from werkzeug.exceptions import HTTPException

from ...support import InputError, parse_integer, parse_real, shorten
from . import facts, frames, measuring, proof

MAX_REQUEST_BYTES = 2048
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src data:; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
}


def create_app() -> Flask:
    """The explorer as a WSGI application.

    >>> create_app().test_client().get("/api/code?code=256:31,57").json["profile"]
    [3, 5]
    """
    # Windows may register .js as plain text, which browsers refuse to run as a module.
    mimetypes.add_type("text/javascript", ".js")
    app = Flask(__name__)
    # Another site can point its own name at 127.0.0.1, but cannot forge the Host header.
    app.config["TRUSTED_HOSTS"] = ["127.0.0.1", "localhost"]
    app.config["MAX_CONTENT_LENGTH"] = MAX_REQUEST_BYTES
    app.before_request(_guard)
    app.after_request(_with_headers)
    app.register_error_handler(InputError, lambda error: ({"error": str(error)}, 400))
    app.register_error_handler(HTTPException, lambda e: ({"error": e.description}, e.code))
    simulating = threading.Lock()

    @app.get("/")
    def page() -> Response:
        return app.send_static_file("index.html")

    @app.get("/api/order/<int:n>")
    def order(n: int) -> dict[str, Any]:
        return facts.describe_order(n)

    @app.get("/api/code")
    def code() -> dict[str, Any]:
        found = facts.read_code(request.args.get("code", ""))
        if (row := request.args.get("toggle")) is not None:
            found = facts.toggle(found, parse_integer(row, "the row"))
        return facts.describe_code(found, request.args.get("rule", "exact"))

    @app.get("/api/trace")
    def trace() -> dict[str, Any]:
        found = facts.read_code(request.args.get("code", ""))
        return proof.describe_trace(found, request.args.get("pi"), request.args.get("start"))

    @app.get("/api/frame")
    def frame() -> dict[str, Any]:
        given = request.args
        return frames.describe_frame(
            facts.read_code(given.get("code", "")),
            given.get("rule", "exact"),
            parse_real(given.get("ebn0", "2"), "Eb/N0"),
            parse_integer(given.get("branches", "4"), "the number of branches"),
            parse_integer(given.get("frame", "0"), "the frame's number"),
            seek="seek" in given,
        )

    @app.get("/api/decoders")
    def decoders() -> list[dict[str, Any]]:
        return measuring.describe_decoders()

    @app.post("/api/measure")
    def measure() -> dict[str, Any]:
        found = facts.read_code(_field("code", str))
        decoder = measuring.read_decoder(_field("decoder", str), found, _field("rule", str))
        point = _field("ebn0_db", int | float), _field("frames", int), _field("block_errors", int)
        if not simulating.acquire(timeout=1):
            abort(429, "another simulation is running: try again in a moment")
        try:
            return measuring.measure(decoder, *point)
        finally:
            simulating.release()

    return app


def _guard() -> None:
    if len(request.query_string) > MAX_REQUEST_BYTES:
        abort(414, f"the request is over {MAX_REQUEST_BYTES} bytes: name the code by generators")
    # A link from elsewhere may open the page, but only the page itself may start work.
    from_elsewhere = request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site")
    if from_elsewhere and request.path.startswith("/api/"):
        abort(403, "this request came from another site: use the explorer's own page")


def _with_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    return response


def _field(name: str, kind: Any) -> Any:
    """One value of the request's JSON object."""
    body = request.get_json()
    value = body.get(name) if isinstance(body, dict) else None
    if not isinstance(value, kind):
        wanted = {str: "text", int: "a whole number"}.get(kind, "a number")
        raise InputError(f"{name} is {shorten(value)}: send a JSON object in which it is {wanted}")
    return value
