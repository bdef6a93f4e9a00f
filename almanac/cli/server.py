"""Shows a site that is held in memory to a browser on this computer. It reads no file."""

import mimetypes
from collections.abc import Mapping
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple
from urllib.parse import unquote

from markupsafe import Markup

ADDRESS = "127.0.0.1"
# Another site could point a name of its own at this address, and so read the pages.
HOSTS = (ADDRESS, "localhost")
VERSION_PATH = ".version"
RELOADER = Markup("""<script>
setInterval(() => fetch("/{path}").then(reply => reply.text()).then(version => {{
  if (version !== "{version}") location.reload();
}}, () => {{}}), 250);
</script>""")
MESSAGE = Markup(
    '<p role="alert" style="position:fixed;inset:auto 0 0;z-index:9;max-width:none;margin:0;'
    'padding:1rem;background:#8b1a1a;color:white;white-space:pre-wrap">{}</p>'
)
NO_PAGE = b'<!doctype html><meta charset="utf-8"><p>No such page. <a href="/">Contents</a></p>'


class Shown(NamedTuple):
    """The last good site, and any mistake since. A new `version` makes the browser reload."""

    files: Mapping[str, bytes] = {}
    message: str = ""
    version: str = ""


class SiteServer(ThreadingHTTPServer):
    """Serves whatever `shown` holds."""

    shown = Shown()

    def __init__(self, port: int) -> None:
        super().__init__((ADDRESS, port), _Handler)

    def handle_error(self, request: object, client_address: object) -> None:
        """Say nothing of a browser that leaves in the middle of a page."""


class _Handler(BaseHTTPRequestHandler):
    server: SiteServer

    def do_GET(self) -> None:
        if self.headers.get("Host", "").partition(":")[0].lower() not in HOSTS:
            self.send_error(HTTPStatus.FORBIDDEN, f"Open the site at {ADDRESS}")
            return
        files, message, version = self.server.shown
        path = unquote(self.path.partition("?")[0]).removeprefix("/") or "index.html"
        status, kind = HTTPStatus.OK, mimetypes.guess_type(path)[0] or "text/plain"
        content = version.encode() if path == VERSION_PATH else files.get(path)
        if content is None:
            status, kind, content = HTTPStatus.NOT_FOUND, "text/html", NO_PAGE
        if kind == "text/html":
            content += RELOADER.format(path=VERSION_PATH, version=version).encode()
            content += MESSAGE.format(message).encode(errors="replace") if message else b""
        self.send_response(status)
        self.send_header("Content-Type", f"{kind}; charset=utf-8")
        self.send_header("Content-Length", str(len(content)))
        self.send_header("Cache-Control", "no-store")
        self.send_header("Cross-Origin-Resource-Policy", "same-origin")
        self.end_headers()
        self.wfile.write(content)

    def log_message(self, format: str, *args: object) -> None:
        """Keep the terminal for the messages of the builds."""
