package org.mortisetls.core.internal.x509;

import java.security.cert.X509Certificate;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import javax.security.auth.x500.X500Principal;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.error.CryptoException;

/** Trusted certificates by subject, and the name of the store that they came from. */
public final class RootIndex {
  private final Set<X509Certificate> roots;
  private final Map<X500Principal, List<X509Certificate>> bySubject;
  private final String source;

  public RootIndex(Collection<X509Certificate> roots, String source) {
    this.roots = Collections.unmodifiableSet(adopt(roots, source));
    this.bySubject =
        this.roots.stream()
            .collect(Collectors.groupingBy(X509Certificate::getSubjectX500Principal));
    this.source = source;
  }

  private static Set<X509Certificate> adopt(Collection<X509Certificate> roots, String source) {
    Set<X509Certificate> adopted = new LinkedHashSet<>();
    try {
      for (X509Certificate root : roots) {
        adopted.add(Certificates.adopt(root));
      }
    } catch (CryptoException e) {
      throw new ConfigException("among the roots from " + source + ", " + e.getMessage(), e);
    }
    return adopted;
  }

  public Set<X509Certificate> all() {
    return roots;
  }

  List<X509Certificate> named(X500Principal subject) {
    return bySubject.getOrDefault(subject, List.of());
  }

  public String source() {
    return source;
  }

  @Override
  public String toString() {
    return roots.size() + (roots.size() == 1 ? " root from " : " roots from ") + source;
  }
}
