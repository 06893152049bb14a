"""Post-handshake client authentication with Python's ssl, for one connection on loopback.

    post_handshake_peer.py server CERT KEY ROOT
    post_handshake_peer.py client CERT KEY ROOT PORT

The client sends a byte, and the server asks for its certificate between two bytes of its own. After
the client's next byte it prints the names in the certificate.
"""

import socket
import ssl
import sys

HOST = "127.0.0.1"


def serve(context: ssl.SSLContext) -> None:
    with socket.create_server((HOST, 0)) as listener:
        print(f"listening {listener.getsockname()[1]}", flush=True)
        with context.wrap_socket(listener.accept()[0], server_side=True) as tls:
            tls.recv(1)
            print(f"before {tls.getpeercert()}", flush=True)
            # OpenSSL would send a KeyUpdate that it owes in place of the request.
            tls.sendall(b"2")
            tls.verify_client_post_handshake()
            tls.sendall(b"2")
            tls.recv(1)
            print(f"after {(tls.getpeercert() or {}).get('subjectAltName')}", flush=True)


def connect(context: ssl.SSLContext, port: int) -> None:
    plain = socket.create_connection((HOST, port))
    with context.wrap_socket(plain, server_hostname="localhost") as tls:
        tls.sendall(b"1")
        print(f"got {tls.recv(1).decode()}", flush=True)


def main() -> None:
    role, certificate, key, root = sys.argv[1:5]
    socket.setdefaulttimeout(60)
    is_server = role == "server"
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER if is_server else ssl.PROTOCOL_TLS_CLIENT)
    context.load_cert_chain(certificate, key)
    context.load_verify_locations(root)
    context.verify_mode = ssl.CERT_REQUIRED
    context.post_handshake_auth = True
    if is_server:
        serve(context)
    else:
        connect(context, int(sys.argv[5]))


if __name__ == "__main__":
    main()
