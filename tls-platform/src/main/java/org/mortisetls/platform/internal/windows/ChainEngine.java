package org.mortisetls.platform.internal.windows;

import java.security.cert.X509Certificate;
import java.util.List;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.trust.PeerClaim;

/** Windows's opinion of a chain. It may block. */
public interface ChainEngine {
  /**
   * A certificate on the path that Windows built.
   *
   * @param errors its {@code CERT_TRUST_STATUS.dwErrorStatus}
   */
  record Element(X509Certificate certificate, int errors) {}

  /**
   * The best path that Windows found, and what is wrong with it.
   *
   * @param path the leaf comes first
   * @param errors the {@code dwErrorStatus} of the whole chain
   * @param policyError the HRESULT of the SSL policy, which is zero if it has no objection
   */
  record Verdict(List<Element> path, int errors, int policyError) {}

  /** Judges a claim under the system's roots, or under {@code onlyRoots} if there are any. */
  Verdict judge(PeerClaim claim, List<X509Certificate> onlyRoots) throws TlsException;
}
