"""Python's http.server over TLS. It ends every connection with a bare FIN, without close_notify.

The body of /until-end runs to the end of the connection. Any other path gets an answer that
promises to keep the connection alive, and the connection is then dropped as if it had idled.
"""

import http.server
import socket
import socketserver
import ssl
import sys

BODY = b"0123456789" * 5000


class Handler(http.server.BaseHTTPRequestHandler):
    def do_GET(self) -> None:
        until_end = self.path == "/until-end"
        self.protocol_version = "HTTP/1.0" if until_end else "HTTP/1.1"
        self.send_response(200)
        if not until_end:
            self.send_header("Content-Length", str(len(BODY)))
        self.end_headers()
        self.wfile.write(BODY)
        self.close_connection = True


class Server(socketserver.ThreadingTCPServer):
    """http.server's own class would look up the name of its address."""

    daemon_threads = True

    def shutdown_request(self, request: object) -> None:
        assert isinstance(request, ssl.SSLSocket)
        request.shutdown(socket.SHUT_WR)  # This leaves TLS, and sends no alert.
        print("dropped", flush=True)
        # Closing with unread bytes would send a reset.
        request.settimeout(60)
        try:
            while request.recv(4096):
                pass
        except OSError as error:
            print(f"ended by {error}", flush=True)
        request.close()


def main() -> None:
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(sys.argv[1], sys.argv[2])
    with Server(("127.0.0.1", 0), Handler) as server:
        server.socket = context.wrap_socket(server.socket, server_side=True)
        print(f"listening {server.socket.getsockname()[1]}", flush=True)
        server.serve_forever()


if __name__ == "__main__":
    main()
