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

/** Trusted certificates by subject, and the name of the store that they came from. */
public final class RootIndex {
  private final Set<X509Certificate> roots;
  private final Map<X500Principal, List<X509Certificate>> bySubject;
  private final String source;

  public RootIndex(Collection<X509Certificate> roots, String source) {
    this.roots = Collections.unmodifiableSet(new LinkedHashSet<>(roots));
    this.bySubject =
        this.roots.stream()
            .collect(Collectors.groupingBy(X509Certificate::getSubjectX500Principal));
    this.source = source;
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
