"""Decapsulate() of the drafts, on pyhpke, for the schemes of Mortise's code point profile."""

import enum
import struct
from dataclasses import dataclass
from typing import cast

from cryptography.hazmat.primitives.asymmetric import mlkem
from cryptography.hazmat.primitives.serialization import Encoding, PublicFormat
from pyhpke import AEADId, CipherSuite, KDFId, KEMId, KEMInterface, KEMKeyInterface
from pyhpke.aead import AEAD
from pyhpke.kdf import KDF
from pyhpke.kem import KEM


class MlKemId(enum.Enum):
    """The HPKE KEM ids that pyhpke lacks."""

    ML_KEM_768 = 0x0041
    ML_KEM_1024 = 0x0042


class MlKem(KEMInterface):
    """Puts the ML-KEM of `cryptography` under pyhpke's key schedule. A private key is the seed."""

    def __init__(self, kem_id: MlKemId) -> None:
        self._id = kem_id

    @property
    def id(self) -> KEMId:
        return cast(KEMId, self._id)

    def deserialize_private_key(self, key: bytes) -> KEMKeyInterface:
        if self._id is MlKemId.ML_KEM_768:
            return KEMKeyInterface(mlkem.MLKEM768PrivateKey.from_seed_bytes(key))
        return KEMKeyInterface(mlkem.MLKEM1024PrivateKey.from_seed_bytes(key))

    def decap(self, enc: bytes, skr: KEMKeyInterface, pks: KEMKeyInterface | None = None) -> bytes:
        return bytes(skr.raw.decapsulate(enc))


SCHEMES: dict[int, tuple[KEMInterface, KDFId]] = {
    0xFE01: (KEM(KEMId.DHKEM_X25519_HKDF_SHA256), KDFId.HKDF_SHA256),
    0xFE10: (KEM(KEMId.DHKEM_P256_HKDF_SHA256), KDFId.HKDF_SHA256),
    0xFE11: (KEM(KEMId.DHKEM_P384_HKDF_SHA384), KDFId.HKDF_SHA384),
    0xFE12: (KEM(KEMId.DHKEM_P521_HKDF_SHA512), KDFId.HKDF_SHA512),
    0xFE21: (KEM(KEMId.DHKEM_X448_HKDF_SHA512), KDFId.HKDF_SHA512),
    0xFE61: (MlKem(MlKemId.ML_KEM_768), KDFId.HKDF_SHA256),
    0xFE62: (MlKem(MlKemId.ML_KEM_1024), KDFId.HKDF_SHA384),
}


@dataclass(frozen=True)
class StaticKey:
    """A party's long-term private key, as HPKE's SerializePrivateKey writes it."""

    scheme: int
    private: bytes

    def decapsulate(self, encapsulation: bytes, context: bytes, length: int) -> bytes:
        kem, kdf = SCHEMES[self.scheme]
        suite_id = b"HPKE" + struct.pack(">HHH", kem.id.value, kdf.value, AEADId.EXPORT_ONLY.value)
        suite = CipherSuite(kem, KDF(kdf, suite_id), AEAD(AEADId.EXPORT_ONLY))
        key = kem.deserialize_private_key(self.private)
        receiver = suite.create_recipient_context(encapsulation, key, info=b"tls13 auth-kem")
        return receiver.export(context, length)

    def subject_public_key_info(self) -> bytes:
        kem, _ = SCHEMES[self.scheme]
        public = kem.deserialize_private_key(self.private).raw.public_key()
        return bytes(public.public_bytes(Encoding.DER, PublicFormat.SubjectPublicKeyInfo))
