"""Something else on a sidecar's port."""

import contextlib
import http.server
import threading


@contextlib.contextmanager
def impostor(port, answer):
    """Answers each request with the raw bytes that `answer` makes of its body, and closes the connection."""

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_POST(self):
            self.wfile.write(answer(self.rfile.read(int(self.headers["Content-Length"]))))

    with http.server.ThreadingHTTPServer(("127.0.0.1", port), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield
        finally:
            server.shutdown()
