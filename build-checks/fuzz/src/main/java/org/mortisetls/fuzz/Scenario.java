package org.mortisetls.fuzz;

import static org.mortisetls.fuzz.Feature.AUTHKEM;
import static org.mortisetls.fuzz.Feature.BROTLI;
import static org.mortisetls.fuzz.Feature.CLIENT_CERTIFICATE;
import static org.mortisetls.fuzz.Feature.COMPRESSION;
import static org.mortisetls.fuzz.Feature.EARLY_DATA;
import static org.mortisetls.fuzz.Feature.ECDSA;
import static org.mortisetls.fuzz.Feature.ECH;
import static org.mortisetls.fuzz.Feature.EXTERNAL_PSK;
import static org.mortisetls.fuzz.Feature.FINITE_FIELD;
import static org.mortisetls.fuzz.Feature.FORGETFUL_SERVER;
import static org.mortisetls.fuzz.Feature.HALF_RTT;
import static org.mortisetls.fuzz.Feature.HYBRID;
import static org.mortisetls.fuzz.Feature.LOOKUPS;
import static org.mortisetls.fuzz.Feature.ML_KEM;
import static org.mortisetls.fuzz.Feature.NIST_CURVE;
import static org.mortisetls.fuzz.Feature.POST_HANDSHAKE_AUTH;
import static org.mortisetls.fuzz.Feature.PURE_ML_KEM;
import static org.mortisetls.fuzz.Feature.QUIC;
import static org.mortisetls.fuzz.Feature.QUIC_V2;
import static org.mortisetls.fuzz.Feature.RAW_KEYS;
import static org.mortisetls.fuzz.Feature.RESUMPTION;
import static org.mortisetls.fuzz.Feature.RETRY;
import static org.mortisetls.fuzz.Feature.RSA;
import static org.mortisetls.fuzz.Feature.SESSION_STORE;
import static org.mortisetls.fuzz.Feature.SMALL_RECORDS;
import static org.mortisetls.fuzz.Feature.STALE_ECH_CONFIG;
import static org.mortisetls.fuzz.Feature.STAPLES;
import static org.mortisetls.fuzz.Feature.STORED_KEY;
import static org.mortisetls.fuzz.Feature.TICKET_REQUEST;
import static org.mortisetls.fuzz.Feature.TLS12;

import java.util.Set;

/** The handshakes that seeds are made from. An input names one by its place here. */
enum Scenario {
  PLAIN(),
  MUTUAL(CLIENT_CERTIFICATE, ECDSA, STAPLES),
  RETRIED(RETRY, RSA),
  POST_QUANTUM(HYBRID),
  COMPRESSED(CLIENT_CERTIFICATE, COMPRESSION, SMALL_RECORDS),
  RAW(RAW_KEYS),
  TICKET(RESUMPTION, CLIENT_CERTIFICATE),
  EARLY(RESUMPTION, SESSION_STORE, EARLY_DATA, CLIENT_CERTIFICATE),
  EARLY_REJECTED(RESUMPTION, SESSION_STORE, EARLY_DATA, FORGETFUL_SERVER),
  EXTERNAL(EXTERNAL_PSK),
  OLD(TLS12, ECDSA, STAPLES),
  OLD_MUTUAL(TLS12, RSA, CLIENT_CERTIFICATE, NIST_CURVE),
  OLD_RAW(TLS12, RAW_KEYS, SMALL_RECORDS),
  OLD_TICKET(TLS12, RESUMPTION),
  OLD_SESSION_ID(TLS12, RESUMPTION, SESSION_STORE),
  OVER_QUIC(QUIC, RETRY),
  OVER_QUIC_EARLY(QUIC, RESUMPTION, SESSION_STORE, EARLY_DATA),
  CONCEALED(ECH),
  CONCEALED_RETRIED(ECH, RETRY),
  CONCEALED_EARLY(ECH, RESUMPTION, SESSION_STORE, EARLY_DATA),
  CONCEALED_STALE(ECH, STALE_ECH_CONFIG),
  KEM(AUTHKEM),
  KEM_MUTUAL(AUTHKEM, CLIENT_CERTIFICATE, ML_KEM),
  KEM_ABBREVIATED(AUTHKEM, STORED_KEY),
  KEM_ABBREVIATED_MUTUAL(AUTHKEM, STORED_KEY, CLIENT_CERTIFICATE),
  KEM_ABBREVIATED_RETRIED(AUTHKEM, STORED_KEY, CLIENT_CERTIFICATE, RETRY),
  KEM_CONCEALED(AUTHKEM, STORED_KEY, ECH),
  LATE_CERTIFICATE(POST_HANDSHAKE_AUTH, COMPRESSION),
  EAGER(HALF_RTT, TICKET_REQUEST, FINITE_FIELD),
  LOOKED_UP(EXTERNAL_PSK, LOOKUPS),
  BROTLI_COMPRESSED(CLIENT_CERTIFICATE, BROTLI, PURE_ML_KEM),
  OVER_QUIC_V2(QUIC, QUIC_V2, RESUMPTION);

  @SuppressWarnings("ImmutableEnumChecker") // Set.of is immutable.
  private final Set<Feature> features;

  Scenario(Feature... features) {
    this.features = Set.of(features);
  }

  boolean has(Feature feature) {
    return features.contains(feature);
  }
}
