package org.mortisetls.core.internal.spi;

/** The extensions that the engine knows, and where RFC 8446 section 4.2 allows them. */
public final class ExtensionType {
  public static final int SERVER_NAME = 0;
  public static final int STATUS_REQUEST = 5;
  public static final int SUPPORTED_GROUPS = 10;
  public static final int EC_POINT_FORMATS = 11;
  public static final int SIGNATURE_ALGORITHMS = 13;
  public static final int ALPN = 16;
  public static final int SIGNED_CERTIFICATE_TIMESTAMP = 18;
  public static final int CLIENT_CERTIFICATE_TYPE = 19;
  public static final int SERVER_CERTIFICATE_TYPE = 20;
  public static final int EXTENDED_MASTER_SECRET = 23;
  public static final int COMPRESS_CERTIFICATE = 27;
  public static final int RECORD_SIZE_LIMIT = 28;
  public static final int SESSION_TICKET = 35;
  public static final int PRE_SHARED_KEY = 41;
  public static final int EARLY_DATA = 42;
  public static final int SUPPORTED_VERSIONS = 43;
  public static final int COOKIE = 44;
  public static final int PSK_KEY_EXCHANGE_MODES = 45;
  public static final int CERTIFICATE_AUTHORITIES = 47;
  public static final int POST_HANDSHAKE_AUTH = 49;
  public static final int SIGNATURE_ALGORITHMS_CERT = 50;
  public static final int KEY_SHARE = 51;
  public static final int QUIC_TRANSPORT_PARAMETERS = 57;
  public static final int TICKET_REQUEST = 58;
  public static final int RENEGOTIATION_INFO = 0xff01;

  /**
   * All of the above. An extension that is missing here is held to no rule on where it may stand.
   */
  public static final CodeList KNOWN =
      CodeList.of(
          SERVER_NAME,
          STATUS_REQUEST,
          SUPPORTED_GROUPS,
          EC_POINT_FORMATS,
          SIGNATURE_ALGORITHMS,
          ALPN,
          SIGNED_CERTIFICATE_TIMESTAMP,
          CLIENT_CERTIFICATE_TYPE,
          SERVER_CERTIFICATE_TYPE,
          EXTENDED_MASTER_SECRET,
          COMPRESS_CERTIFICATE,
          RECORD_SIZE_LIMIT,
          SESSION_TICKET,
          PRE_SHARED_KEY,
          EARLY_DATA,
          SUPPORTED_VERSIONS,
          COOKIE,
          PSK_KEY_EXCHANGE_MODES,
          CERTIFICATE_AUTHORITIES,
          POST_HANDSHAKE_AUTH,
          SIGNATURE_ALGORITHMS_CERT,
          KEY_SHARE,
          QUIC_TRANSPORT_PARAMETERS,
          TICKET_REQUEST,
          RENEGOTIATION_INFO);

  public static final CodeList IN_SERVER_HELLO =
      CodeList.of(SUPPORTED_VERSIONS, KEY_SHARE, PRE_SHARED_KEY);
  public static final CodeList IN_RETRY_REQUEST =
      CodeList.of(SUPPORTED_VERSIONS, KEY_SHARE, COOKIE);
  public static final CodeList IN_ENCRYPTED_EXTENSIONS =
      CodeList.of(
          SERVER_NAME,
          SUPPORTED_GROUPS,
          ALPN,
          CLIENT_CERTIFICATE_TYPE,
          SERVER_CERTIFICATE_TYPE,
          RECORD_SIZE_LIMIT,
          EARLY_DATA,
          QUIC_TRANSPORT_PARAMETERS,
          TICKET_REQUEST);
  public static final CodeList IN_CERTIFICATE =
      CodeList.of(STATUS_REQUEST, SIGNED_CERTIFICATE_TIMESTAMP);
  public static final CodeList IN_CERTIFICATE_REQUEST =
      CodeList.of(
          SERVER_NAME,
          STATUS_REQUEST,
          SIGNATURE_ALGORITHMS,
          SIGNED_CERTIFICATE_TIMESTAMP,
          COMPRESS_CERTIFICATE,
          CERTIFICATE_AUTHORITIES,
          SIGNATURE_ALGORITHMS_CERT);
  public static final CodeList IN_NEW_SESSION_TICKET = CodeList.of(EARLY_DATA);

  /** RFC 8422 does not list supported_groups here, but deployed servers echo it. */
  public static final CodeList IN_TLS12_SERVER_HELLO =
      CodeList.of(
          SERVER_NAME,
          STATUS_REQUEST,
          SUPPORTED_GROUPS,
          EC_POINT_FORMATS,
          ALPN,
          SIGNED_CERTIFICATE_TIMESTAMP,
          CLIENT_CERTIFICATE_TYPE,
          SERVER_CERTIFICATE_TYPE,
          EXTENDED_MASTER_SECRET,
          RECORD_SIZE_LIMIT,
          SESSION_TICKET,
          RENEGOTIATION_INFO);

  private ExtensionType() {}
}
