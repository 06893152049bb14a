package org.mortisetls.api.error;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;

/**
 * An alert description (RFC 8446 section 6). A peer may send a code that has no constant here.
 *
 * @param code the value on the wire, 0 to 255
 */
public record Alert(int code) implements Serializable {
  private static final Map<Integer, String> NAMES = new HashMap<>();

  public static final Alert CLOSE_NOTIFY = named(0, "close_notify");
  public static final Alert UNEXPECTED_MESSAGE = named(10, "unexpected_message");
  public static final Alert BAD_RECORD_MAC = named(20, "bad_record_mac");
  public static final Alert RECORD_OVERFLOW = named(22, "record_overflow");
  public static final Alert HANDSHAKE_FAILURE = named(40, "handshake_failure");
  public static final Alert BAD_CERTIFICATE = named(42, "bad_certificate");
  public static final Alert UNSUPPORTED_CERTIFICATE = named(43, "unsupported_certificate");
  public static final Alert CERTIFICATE_REVOKED = named(44, "certificate_revoked");
  public static final Alert CERTIFICATE_EXPIRED = named(45, "certificate_expired");
  public static final Alert CERTIFICATE_UNKNOWN = named(46, "certificate_unknown");
  public static final Alert ILLEGAL_PARAMETER = named(47, "illegal_parameter");
  public static final Alert UNKNOWN_CA = named(48, "unknown_ca");
  public static final Alert ACCESS_DENIED = named(49, "access_denied");
  public static final Alert DECODE_ERROR = named(50, "decode_error");
  public static final Alert DECRYPT_ERROR = named(51, "decrypt_error");
  public static final Alert PROTOCOL_VERSION = named(70, "protocol_version");
  public static final Alert INSUFFICIENT_SECURITY = named(71, "insufficient_security");
  public static final Alert INTERNAL_ERROR = named(80, "internal_error");
  public static final Alert INAPPROPRIATE_FALLBACK = named(86, "inappropriate_fallback");
  public static final Alert USER_CANCELED = named(90, "user_canceled");
  public static final Alert NO_RENEGOTIATION = named(100, "no_renegotiation");
  public static final Alert MISSING_EXTENSION = named(109, "missing_extension");
  public static final Alert UNSUPPORTED_EXTENSION = named(110, "unsupported_extension");
  public static final Alert UNRECOGNIZED_NAME = named(112, "unrecognized_name");
  public static final Alert BAD_CERTIFICATE_STATUS_RESPONSE =
      named(113, "bad_certificate_status_response");
  public static final Alert UNKNOWN_PSK_IDENTITY = named(115, "unknown_psk_identity");
  public static final Alert CERTIFICATE_REQUIRED = named(116, "certificate_required");
  public static final Alert GENERAL_ERROR = named(117, "general_error");
  public static final Alert NO_APPLICATION_PROTOCOL = named(120, "no_application_protocol");
  public static final Alert ECH_REQUIRED = named(121, "ech_required");

  /** Checks that the code fits one byte. */
  public Alert {
    if (code < 0 || code > 255) {
      throw new IllegalArgumentException("an alert code is 0 to 255, not " + code);
    }
  }

  private static Alert named(int code, String name) {
    NAMES.put(code, name);
    return new Alert(code);
  }

  /** Returns the IANA name, such as {@code bad_record_mac}. */
  @Override
  public String toString() {
    return NAMES.getOrDefault(code, "alert " + code);
  }
}
