package org.mortisetls.fuzz;

/** What sets a {@link Scenario} apart from the plain TLS 1.3 handshake. */
enum Feature {
  TLS12,
  QUIC,
  ECDSA,
  RSA,
  RAW_KEYS,
  CLIENT_CERTIFICATE,
  STAPLES,
  COMPRESSION,
  RETRY,
  HYBRID,
  NIST_CURVE,
  SMALL_RECORDS,
  EXTERNAL_PSK,
  RESUMPTION,
  SESSION_STORE,
  FORGETFUL_SERVER,
  EARLY_DATA,
  ECH,
  STALE_ECH_CONFIG,
  AUTHKEM,
  ML_KEM,
  STORED_KEY
}
