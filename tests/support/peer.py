"""Another system on loopback, which answers as a test tells it and remembers what it was sent."""

import json
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit


@dataclass
class Call:
    path: str
    headers: dict
    body: bytes
    at: float

    @property
    def query(self):
        return dict(parse_qsl(urlsplit(self.path).query))


class Peer:
    """`answer(call)` gives status, headers and body: bytes, JSON as a dict, or chunks."""

    def __init__(self, answer=lambda call: (204, {}, b"")):
        self.answer, self.calls = answer, []
        peer = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                sent = self.rfile.read(int(self.headers.get("content-length", 0)))
                headers = {name.lower(): value for name, value in self.headers.items()}
                call = Call(self.path, headers, sent, time.monotonic())
                peer.calls.append(call)
                status, headers, body = peer.answer(call)
                body = json.dumps(body).encode() if isinstance(body, dict) else body
                with suppress(ConnectionError):
                    self.send_response(status)
                    for name, value in headers.items():
                        self.send_header(name, value)
                    self.end_headers()
                    for chunk in [body] if isinstance(body, bytes) else body:
                        self.wfile.write(chunk)

            do_POST = do_GET

            def log_message(self, *_):
                pass

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.host = f"127.0.0.1:{self._server.server_port}"
        self.url = f"http://{self.host}"

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self._server.shutdown()
        self._server.server_close()
