"""The parts of RFC 8446 that AuthKEM leaves as they are."""

import hmac
from collections.abc import Callable
from dataclasses import dataclass
from hashlib import new as new_hash

from cryptography.exceptions import InvalidTag
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.ciphers.aead import AESGCM, ChaCha20Poly1305
from cryptography.hazmat.primitives.kdf.hkdf import HKDFExpand


class Disagreement(Exception):
    """The recording is not what the drafts prescribe."""


def require(condition: bool, complaint: str) -> None:
    if not condition:
        raise Disagreement(complaint)


class Reader:
    """Reads the presentation language of section 3."""

    def __init__(self, data: bytes) -> None:
        self.rest = data

    def take(self, count: int) -> bytes:
        require(count <= len(self.rest), "a field is cut short")
        taken, self.rest = self.rest[:count], self.rest[count:]
        return taken

    def number(self, width: int) -> int:
        return int.from_bytes(self.take(width))

    def vector(self, width: int) -> bytes:
        return self.take(self.number(width))

    def last_vector(self, width: int) -> bytes:
        value = self.vector(width)
        require(not self.rest, "bytes follow the last field")
        return value


def tagged_vectors(data: bytes) -> dict[int, bytes]:
    """Reads a list of extensions or of key shares: both are a 16-bit tag and a vector."""
    reader, entries = Reader(data), {}
    while reader.rest:
        tag = reader.number(2)
        entries[tag] = reader.vector(2)
    return entries


def client_hello_extensions(body: Reader) -> dict[int, bytes]:
    body.take(2 + 32)
    for width in (1, 2, 1):  # session id, suites, compression methods
        body.vector(width)
    return tagged_vectors(body.last_vector(2))


def server_hello_suite_and_extensions(body: Reader) -> tuple[int, dict[int, bytes]]:
    body.take(2 + 32)
    body.vector(1)
    suite = body.number(2)
    body.take(1)
    return suite, tagged_vectors(body.last_vector(2))


@dataclass(frozen=True)
class Suite:
    """The functions of section 7.1 and the record protection of section 5.2."""

    algorithm: hashes.HashAlgorithm
    aead: Callable[[bytes], AESGCM | ChaCha20Poly1305]
    key_length: int

    @property
    def length(self) -> int:
        return self.algorithm.digest_size

    def hash(self, data: bytes) -> bytes:
        return new_hash(self.algorithm.name, data).digest()

    def hmac(self, key: bytes, data: bytes) -> bytes:
        return hmac.digest(key, data, self.algorithm.name)

    def extract(self, salt: bytes, secret: bytes) -> bytes:
        return self.hmac(salt, secret)

    def expand_label(self, secret: bytes, label: str, context: bytes, length: int) -> bytes:
        name = b"tls13 " + label.encode()
        info = (
            length.to_bytes(2) + len(name).to_bytes(1) + name + len(context).to_bytes(1) + context
        )
        return HKDFExpand(self.algorithm, length, info).derive(secret)

    def derive_secret(self, secret: bytes, label: str, messages: bytes) -> bytes:
        return self.expand_label(secret, label, self.hash(messages), self.length)

    def next_stage(self, stage: bytes, secret: bytes) -> bytes:
        return self.extract(self.derive_secret(stage, "derived", b""), secret)

    def open(self, secret: bytes, sequence: int, record: bytes) -> tuple[int, bytes] | None:
        """The inner type and the content, or None if the record is not under this secret."""
        key = self.expand_label(secret, "key", b"", self.key_length)
        nonce = int.from_bytes(self.expand_label(secret, "iv", b"", 12)) ^ sequence
        try:
            inner = self.aead(key).decrypt(nonce.to_bytes(12), record[5:], record[:5]).rstrip(b"\0")
        except InvalidTag:
            return None
        return inner[-1], inner[:-1]


SUITES = {
    0x1301: Suite(hashes.SHA256(), AESGCM, 16),
    0x1302: Suite(hashes.SHA384(), AESGCM, 32),
    0x1303: Suite(hashes.SHA256(), ChaCha20Poly1305, 32),
}
