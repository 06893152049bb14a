package org.mortisetls.api.error;

import java.util.Optional;

/** The ways in which bytes from a peer fail to parse. It may gain constants. */
@SuppressWarnings("ImmutableEnumChecker") // An Alert is immutable.
public enum Malformation implements Reason {
  /** The record header is not TLS at all, as when a plain HTTP request arrives. */
  NOT_A_TLS_RECORD(Alert.UNEXPECTED_MESSAGE),
  /** A record does not carry the version that was agreed. */
  WRONG_RECORD_VERSION(Alert.PROTOCOL_VERSION),
  /** A record exceeds the protocol's limit, or the one that we announced. */
  RECORD_TOO_LARGE(Alert.RECORD_OVERFLOW),
  /** A record failed to decrypt. */
  RECORD_NOT_AUTHENTIC(Alert.BAD_RECORD_MAC),
  /** A decrypted record holds nothing but padding. */
  RECORD_WITHOUT_TYPE(Alert.UNEXPECTED_MESSAGE),
  /** A handshake or alert record has no content. */
  EMPTY_RECORD(Alert.UNEXPECTED_MESSAGE),
  /** An alert record does not hold exactly one alert. */
  MALFORMED_ALERT(Alert.DECODE_ERROR),
  /** An alert is neither a warning nor fatal. */
  UNKNOWN_ALERT_LEVEL(Alert.ILLEGAL_PARAMETER),
  /** A ChangeCipherSpec is not the single byte 1. */
  MALFORMED_CHANGE_CIPHER_SPEC(Alert.UNEXPECTED_MESSAGE),
  /** A handshake message exceeds the configured limit. */
  MESSAGE_TOO_LARGE(Alert.ILLEGAL_PARAMETER),
  /** A field runs past the end of what holds it. */
  TRUNCATED_MESSAGE(Alert.DECODE_ERROR),
  /** Bytes follow the last field. */
  TRAILING_BYTES(Alert.DECODE_ERROR),
  /** A list or field is emptier or longer than its definition allows. */
  LENGTH_OUT_OF_RANGE(Alert.DECODE_ERROR),
  /** One extension appears twice in a message, or lists a compression algorithm twice. */
  DUPLICATE_EXTENSION(Alert.DECODE_ERROR),
  /** The server_name extension holds no valid host name. */
  INVALID_SERVER_NAME(Alert.ILLEGAL_PARAMETER),
  /** A certificate authority's name is not a distinguished name. */
  INVALID_AUTHORITY_NAME(Alert.DECODE_ERROR),
  /** A raw public key is not one SubjectPublicKeyInfo. */
  INVALID_RAW_KEY(Alert.DECODE_ERROR),
  /** A stapled certificate status is not an OCSP response. */
  UNKNOWN_STATUS_TYPE(Alert.DECODE_ERROR),
  /** A compressed certificate is too large, or does not inflate to its stated size. */
  BAD_COMPRESSED_CERTIFICATE(Alert.BAD_CERTIFICATE);

  private final Alert alert;

  Malformation(Alert alert) {
    this.alert = alert;
  }

  @Override
  public Fault fault() {
    return Fault.MALFORMED;
  }

  @Override
  public Optional<Alert> alert() {
    return Optional.of(alert);
  }
}
