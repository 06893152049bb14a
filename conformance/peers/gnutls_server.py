"""An echo server on GnuTLS for one connection, reporting as the Go peer does.

gnutls-serv would do, but it cannot be told to listen on loopback alone.
"""

import argparse
import ctypes
import socket
import sys

# From gnutls/gnutls.h.
SERVER, ENABLE_RAWPK = 1, 1 << 18
CRD_CERTIFICATE = 1
X509_FMT_PEM = 1
CERT_REQUIRE = 2
SHUT_WR = 1
E_AGAIN = -28

library = ctypes.CDLL("libgnutls.so.30")
library.gnutls_strerror.restype = ctypes.c_char_p


class Datum(ctypes.Structure):
    _fields_ = (("data", ctypes.c_void_p), ("size", ctypes.c_uint))


library.gnutls_certificate_get_peers.restype = ctypes.POINTER(Datum)


def call(name: str, *arguments: object) -> int:
    result = E_AGAIN
    while result == E_AGAIN:  # as between the records of a split message
        result = int(getattr(library, f"gnutls_{name}")(*arguments))
    if result < 0:
        sys.exit(f"failed {name}: {library.gnutls_strerror(result).decode()}")
    return result


def load_credentials(options: argparse.Namespace) -> ctypes.c_void_p:
    credentials = ctypes.c_void_p()
    call("certificate_allocate_credentials", ctypes.byref(credentials))
    files = (credentials, options.cert.encode(), options.key.encode(), X509_FMT_PEM)
    if options.raw_keys:
        call("certificate_set_rawpk_key_file", *files, None, 0, None, 0, 0, 0)
    else:
        call("certificate_set_x509_key_file", *files)
    return credentials


def new_session(options: argparse.Namespace) -> ctypes.c_void_p:
    session = ctypes.c_void_p()
    call("init", ctypes.byref(session), SERVER | ENABLE_RAWPK)
    call("priority_set_direct", session, options.priority.encode(), None)
    call("credentials_set", session, CRD_CERTIFICATE, load_credentials(options))
    if options.raw_keys:
        library.gnutls_certificate_server_set_request(session, CERT_REQUIRE)
    if options.record_size:
        call("record_set_max_recv_size", session, ctypes.c_size_t(options.record_size))
    return session


def echo(session: ctypes.c_void_p) -> int:
    """Returns the size of the largest record received."""
    buffer, largest = ctypes.create_string_buffer(1 << 14), 0
    while count := call("record_recv", session, buffer, ctypes.c_size_t(len(buffer))):
        largest, data = max(largest, count), buffer.raw[:count]
        while data:
            data = data[call("record_send", session, data, ctypes.c_size_t(len(data))) :]
    call("bye", session, SHUT_WR)
    return largest


def peer_key(session: ctypes.c_void_p) -> bytes:
    peers = library.gnutls_certificate_get_peers(session, ctypes.byref(ctypes.c_uint()))
    return ctypes.string_at(peers[0].data, peers[0].size) if peers else b""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--priority", required=True, help="a GnuTLS priority string")
    parser.add_argument("--cert", required=True, help="PEM chain, or public key with --raw-keys")
    parser.add_argument("--key", required=True, help="PEM private key")
    parser.add_argument("--raw-keys", action="store_true", help="both sides present raw keys")
    parser.add_argument("--record-size", type=int, help="the record_size_limit to announce")
    session = new_session(parser.parse_args())

    with socket.create_server(("127.0.0.1", 0)) as listener:
        print("listening", listener.getsockname()[1], flush=True)
        with listener.accept()[0] as connection:
            library.gnutls_transport_set_int2(session, connection.fileno(), connection.fileno())
            call("handshake", session)
            largest = echo(session)
    print(f"connection largest-record={largest} peer-key={peer_key(session).hex()}")


if __name__ == "__main__":
    main()
