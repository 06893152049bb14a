package org.mortisetls.bench;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.cert.X509Certificate;
import org.jspecify.annotations.Nullable;

/** Sets up one TLS implementation for TLS 1.3, one suite and one group. */
interface Library {
  /** Returns clients that show {@code own}, if there is one, to a server that asks. */
  Engines clients(X509Certificate root, Pki.@Nullable Leaf own)
      throws IOException, GeneralSecurityException;

  /** Returns servers that require a certificate under {@code clientRoot}, if there is one. */
  Engines servers(Pki.Leaf leaf, @Nullable X509Certificate clientRoot)
      throws IOException, GeneralSecurityException;

  /** Makes those settings that apply to the whole JVM. */
  default void select() {}
}
