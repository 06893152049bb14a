"""Answers HPKE requests with PyPI's hybrid-pke: a line of words in, a numbered line out.

A request is `N seal|open MODE KEM KDF AEAD` and then, in hexadecimal with `-` for nothing, the
receiver's key, the sender's key, info, AAD, PSK id, PSK, enc and the message. Keys are private on
this peer's side and public on the other. The answer is `N ENC MESSAGE EXPORT end`.
"""

import sys

import hybrid_pke


def answer(words: list[str]) -> list[bytes]:
    action, mode, kem, kdf, aead, *values = words
    hpke = hybrid_pke.Hpke(
        getattr(hybrid_pke.Mode, mode),
        getattr(hybrid_pke.Kem, kem),
        getattr(hybrid_pke.Kdf, kdf),
        getattr(hybrid_pke.Aead, aead),
    )
    receiver, sender, info, aad, psk_id, psk, enc, message = (
        None if value == "-" else bytes.fromhex(value) for value in values
    )
    if action == "seal":
        enc, context = hpke.setup_sender(receiver, info, psk=psk, psk_id=psk_id, sk_s=sender)
        result = context.seal(aad, message)
    else:
        context = hpke.setup_receiver(enc, receiver, info, psk=psk, psk_id=psk_id, pk_s=sender)
        result = context.open(aad, message)
    return [bytes(enc or b""), result, context.export(aad, 32)]


for line in sys.stdin:
    number, *request = line.split()
    print(number, *(part.hex() for part in answer(request)), "end", flush=True)
