package org.mortisetls.api.error;

import java.util.Optional;

/** The rules of the protocol that a peer can break. It may gain constants. */
@SuppressWarnings("ImmutableEnumChecker") // An Alert is immutable.
public enum Misbehavior implements Reason {
  /** A handshake message came out of order. */
  UNEXPECTED_MESSAGE(Alert.UNEXPECTED_MESSAGE),
  /** A record's type is not allowed at this point. */
  UNEXPECTED_RECORD(Alert.UNEXPECTED_MESSAGE),
  /** Another record came between the fragments of a handshake message. */
  INTERLEAVED_RECORD(Alert.UNEXPECTED_MESSAGE),
  /** Handshake bytes follow a message that ends its flight or its keys. */
  MESSAGE_SPANS_KEY_CHANGE(Alert.UNEXPECTED_MESSAGE),
  /** The peer sent a flood of empty records. */
  TOO_MANY_EMPTY_RECORDS(Alert.UNEXPECTED_MESSAGE),
  /** The peer sent a flood of warning alerts. */
  TOO_MANY_WARNINGS(Alert.UNEXPECTED_MESSAGE),
  /** The peer sent a flood of ChangeCipherSpec records. */
  TOO_MANY_CHANGE_CIPHER_SPECS(Alert.UNEXPECTED_MESSAGE),
  /** The peer sent a flood of KeyUpdate messages. */
  TOO_MANY_KEY_UPDATES(Alert.UNEXPECTED_MESSAGE),
  /** The peer sent a flood of session tickets. */
  TOO_MANY_TICKETS(Alert.UNEXPECTED_MESSAGE),
  /** The server sent a flood of CertificateRequest messages after the handshake. */
  TOO_MANY_CERTIFICATE_REQUESTS(Alert.UNEXPECTED_MESSAGE),
  /** The client sent more early data than we read or skip. */
  TOO_MUCH_EARLY_DATA(Alert.UNEXPECTED_MESSAGE),
  /** The peer asked again to renegotiate. */
  RENEGOTIATION_AFTER_REFUSAL(Alert.UNEXPECTED_MESSAGE),
  /** The peer answered an extension that we did not send. */
  UNSOLICITED_EXTENSION(Alert.UNSUPPORTED_EXTENSION),
  /** An extension is in a message that may not carry it. */
  MISPLACED_EXTENSION(Alert.ILLEGAL_PARAMETER),
  /** A mandatory extension is absent. */
  MISSING_EXTENSION(Alert.MISSING_EXTENSION),
  /** A hello has the legacy version of SSL or, under TLS 1.3, any but that of TLS 1.2. */
  WRONG_LEGACY_VERSION(Alert.PROTOCOL_VERSION),
  /** A hello lacks null compression or, under TLS 1.3, has any other. */
  WRONG_COMPRESSION(Alert.ILLEGAL_PARAMETER),
  /** The server's random shows that somebody removed our best version. */
  DOWNGRADE_DETECTED(Alert.ILLEGAL_PARAMETER),
  /** The client fell back to an older version although we speak a newer one. */
  INAPPROPRIATE_FALLBACK(Alert.INAPPROPRIATE_FALLBACK),
  /** The server selected a version that we did not offer. */
  UNOFFERED_VERSION(Alert.ILLEGAL_PARAMETER),
  /** The server selected a suite that we did not offer for its version. */
  UNOFFERED_SUITE(Alert.ILLEGAL_PARAMETER),
  /** The server uses a group that we did not offer, or sent no share for. */
  UNOFFERED_GROUP(Alert.ILLEGAL_PARAMETER),
  /** The server selected an application protocol that we did not offer. */
  UNOFFERED_PROTOCOL(Alert.ILLEGAL_PARAMETER),
  /** The peer's signature or key needs a scheme that we did not offer for this version. */
  UNOFFERED_SIGNATURE_SCHEME(Alert.ILLEGAL_PARAMETER),
  /** The server selected a certificate type that we did not offer. */
  UNOFFERED_CERTIFICATE_TYPE(Alert.ILLEGAL_PARAMETER),
  /** The peer compressed its certificate in a way that we did not offer. */
  UNOFFERED_COMPRESSION(Alert.ILLEGAL_PARAMETER),
  /** The server selected a pre-shared key that we did not offer for its suite. */
  UNOFFERED_PSK(Alert.ILLEGAL_PARAMETER),
  /** The server did not echo our session id, or echoed one that names no session. */
  SESSION_ID_MISMATCH(Alert.ILLEGAL_PARAMETER),
  /** The server resumed a session with another version or suite. */
  SESSION_MISMATCH(Alert.ILLEGAL_PARAMETER),
  /** A HelloRetryRequest asks for nothing new. */
  NEEDLESS_RETRY(Alert.ILLEGAL_PARAMETER),
  /** The second hello departs from the first or from the HelloRetryRequest. */
  CHANGED_AFTER_RETRY(Alert.ILLEGAL_PARAMETER),
  /** The second ClientHello does not echo our cookie. */
  COOKIE_MISMATCH(Alert.ILLEGAL_PARAMETER),
  /** A key share is absent where the handshake needs one. */
  KEY_SHARE_REQUIRED(Alert.ILLEGAL_PARAMETER),
  /** The client sent two shares for one group. */
  DUPLICATE_KEY_SHARE(Alert.ILLEGAL_PARAMETER),
  /** A key share is not a valid public key or ciphertext. */
  INVALID_KEY_SHARE(Alert.ILLEGAL_PARAMETER),
  /** The pre_shared_key extension is not the last. */
  PSK_NOT_LAST(Alert.ILLEGAL_PARAMETER),
  /** The numbers of PSK identities and binders differ. */
  BINDER_COUNT_MISMATCH(Alert.ILLEGAL_PARAMETER),
  /** The client does not hold the pre-shared key that it named. */
  WRONG_BINDER(Alert.DECRYPT_ERROR),
  /** The server accepted early data under another key, suite or protocol. */
  EARLY_DATA_MISMATCH(Alert.ILLEGAL_PARAMETER),
  /** The peer's record_size_limit is under 64. */
  INVALID_RECORD_SIZE_LIMIT(Alert.ILLEGAL_PARAMETER),
  /** A certificate request context is not the expected one. */
  WRONG_REQUEST_CONTEXT(Alert.ILLEGAL_PARAMETER),
  /** The peer sent no certificate where it must. */
  EMPTY_CERTIFICATE(Alert.DECODE_ERROR),
  /** The server's key does not suit the TLS 1.2 suite. */
  WRONG_KEY_FOR_SUITE(Alert.ILLEGAL_PARAMETER),
  /** The peer's handshake signature does not verify. */
  WRONG_SIGNATURE(Alert.DECRYPT_ERROR),
  /** The peer's Finished does not match the transcript. */
  WRONG_FINISHED(Alert.DECRYPT_ERROR),
  /** A KeyUpdate has an unknown request value. */
  INVALID_KEY_UPDATE(Alert.ILLEGAL_PARAMETER),
  /** The renegotiation_info of a first handshake is not empty. */
  INVALID_RENEGOTIATION_INFO(Alert.HANDSHAKE_FAILURE),
  /** The peer resumed a session without the extended master secret it was made with. */
  EXTENDED_MASTER_SECRET_DROPPED(Alert.HANDSHAKE_FAILURE),
  /** The server resumed with the extended master secret a session that was made without it. */
  EXTENDED_MASTER_SECRET_ADDED(Alert.HANDSHAKE_FAILURE),
  /** The peer broke a rule of RFC 9001 that QUIC reports as PROTOCOL_VIOLATION. */
  QUIC_VIOLATION(Alert.ILLEGAL_PARAMETER);

  private final Alert alert;

  Misbehavior(Alert alert) {
    this.alert = alert;
  }

  @Override
  public Fault fault() {
    return Fault.MISBEHAVING;
  }

  @Override
  public Optional<Alert> alert() {
    return Optional.of(alert);
  }
}
