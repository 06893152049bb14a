package org.mortisetls.core.internal.x509;

import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The last few certificates that were parsed, as a peer and every session with it bring the same
 * ones again. The JDK's own cache copies its input twice, under one lock. Being here says nothing
 * of trust.
 */
final class RecentCertificates {
  private static final int SLOTS = 64;
  private static final int LARGEST = 16 * 1024;

  @SuppressWarnings("ArrayRecordComponent")
  private record Entry(byte[] der, X509Certificate certificate) {}

  private final AtomicReferenceArray<@Nullable Entry> entries = new AtomicReferenceArray<>(SLOTS);

  @Nullable X509Certificate find(byte[] der) {
    Entry entry = entries.get(slot(der));
    return entry != null && Arrays.equals(entry.der, der) ? entry.certificate : null;
  }

  void add(byte[] der, X509Certificate certificate) {
    if (der.length <= LARGEST) {
      entries.set(slot(der), new Entry(der.clone(), certificate));
    }
  }

  /** A signature ends a certificate, and is as good as a hash. A collision costs one parse. */
  private static int slot(byte[] der) {
    return der.length == 0 ? 0 : (der[der.length - 1] + der[der.length * 7 / 8]) & (SLOTS - 1);
  }
}
