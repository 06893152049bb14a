package org.mortisetls.authkem;

import java.util.Arrays;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.internal.JdkHash;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.core.internal.spi.WireReader;
import org.mortisetls.core.internal.spi.WireWriter;

/** The stored_auth_key extension of a ClientHello. */
@SuppressWarnings("ArrayRecordComponent")
record StoredAuthKey(byte[] fingerprint, byte[] enc) {
  /** The body of the server's answer. */
  static final int ACCEPTED = 1;

  static StoredAuthKey of(PublicKeyInfo key, byte[] enc) {
    return new StoredAuthKey(JdkHash.sha256(key.encoded()), enc);
  }

  static StoredAuthKey read(WireReader in) throws TlsException {
    return new StoredAuthKey(in.vector8().nonEmpty().rest(), in.vector16().nonEmpty().rest());
  }

  void write(WireWriter out) {
    out.opaque8(fingerprint).opaque16(enc);
  }

  /**
   * The fingerprint covers the SubjectPublicKeyInfo, so it binds the algorithm and outlives a
   * renewal.
   */
  boolean names(PublicKeyInfo key) {
    return Arrays.equals(fingerprint, JdkHash.sha256(key.encoded()));
  }
}
