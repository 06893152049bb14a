"""An FTPS server (RFC 4217) on OpenSSL for one client, which keeps one file in memory.

Like vsftpd and ProFTPD, it refuses a data connection that does not resume a session. It has only
one client, so every session goes back to that client's control connection.
"""

import socket
import ssl
import sys

REPLIES = {"USER": "331 Go on", "PASS": "230 In"} | dict.fromkeys(
    ("PBSZ", "PROT", "TYPE"), "200 Yes"
)


def listen() -> socket.socket:
    listener = socket.create_server(("127.0.0.1", 0))
    listener.settimeout(60)
    return listener


class Session:
    def __init__(self, context: ssl.SSLContext, control: socket.socket) -> None:
        self.context = context
        self.control = control
        self.passive = listen()
        self.file = b""

    def reply(self, line: str) -> None:
        self.control.sendall(line.encode() + b"\r\n")

    def command(self) -> str:
        """Reads byte by byte, as what follows the line may belong to TLS."""
        line = b""
        while not line.endswith(b"\r\n"):
            byte = self.control.recv(1)
            if not byte:
                sys.exit(f"the control connection ended after {line!r}")
            line += byte
        return line.decode().split()[0]

    def serve(self) -> None:
        self.reply("220 Ready")
        while (command := self.command()) != "QUIT":
            if command == "AUTH":
                self.reply("234 Start TLS")
                self.control = self.context.wrap_socket(self.control, server_side=True)
            elif command == "CCC" and isinstance(self.control, ssl.SSLSocket):
                self.reply("200 Leave TLS")
                self.control = self.control.unwrap()
                print("cleared", flush=True)
            elif command == "PASV":
                self.passive.close()
                self.passive = listen()
                high, low = divmod(self.passive.getsockname()[1], 256)
                self.reply(f"227 Entering Passive Mode (127,0,0,1,{high},{low})")
            elif command in ("STOR", "RETR"):
                self.reply("150 Connect")
                self.reply(self.transfer(command))
            else:
                self.reply(REPLIES.get(command, "502 Unknown"))
        self.reply("221 Bye")

    def transfer(self, command: str) -> str:
        with self.context.wrap_socket(self.passive.accept()[0], server_side=True) as data:
            print(f"{command} {data.version()} resumed={data.session_reused}", flush=True)
            if not data.session_reused:
                return "522 The data connection must resume the session"
            if command == "STOR":
                self.file = b"".join(iter(lambda: data.recv(65536), b""))
            else:
                data.sendall(self.file)
                data.unwrap()
        return "226 Done"


def main() -> None:
    socket.setdefaulttimeout(60)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(sys.argv[1], sys.argv[2])
    with listen() as listener:
        print(f"listening {listener.getsockname()[1]}", flush=True)
        Session(context, listener.accept()[0]).serve()


if __name__ == "__main__":
    main()
