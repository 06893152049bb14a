package org.mortisetls.bench;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.cert.X509Certificate;

/** Sets up one TLS implementation for TLS 1.3, one suite and one group. */
interface Library {
  Engines clients(X509Certificate root) throws IOException, GeneralSecurityException;

  Engines servers(Pki.Leaf leaf) throws IOException, GeneralSecurityException;
}
