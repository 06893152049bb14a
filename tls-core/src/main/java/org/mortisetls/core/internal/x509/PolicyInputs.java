package org.mortisetls.core.internal.x509;

import java.security.cert.PKIXParameters;
import java.security.cert.PolicyNode;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The policy inputs of RFC 5280 section 6.1.1.
 *
 * @param acceptable the initial policy set; empty for any policy
 * @param explicit whether the path must be valid for one of them
 * @param inhibitMapping whether policy mapping is forbidden
 * @param inhibitAny whether anyPolicy in a certificate is ignored
 */
public record PolicyInputs(
    List<String> acceptable, boolean explicit, boolean inhibitMapping, boolean inhibitAny) {
  public static final PolicyInputs ANY = new PolicyInputs(List.of(), false, false, false);

  private static final String ANY_POLICY = "2.5.29.32.0";

  public PolicyInputs {
    acceptable = acceptable.stream().distinct().sorted().toList();
  }

  /**
   * Section 6.1.5 (g): whether anything of the tree is left once it is cut to acceptable policies.
   */
  boolean accept(@Nullable PolicyNode node) {
    if (acceptable.isEmpty()) {
      return true;
    }
    if (node == null) {
      return false;
    }
    if (!node.getValidPolicy().equals(ANY_POLICY)) {
      return acceptable.contains(node.getValidPolicy());
    }
    Iterator<? extends PolicyNode> children = node.getChildren();
    boolean accepted = !children.hasNext();
    while (children.hasNext()) {
      accepted |= accept(children.next());
    }
    return accepted;
  }

  /** Sets all but the acceptable policies, which the JDK would apply too early (PKITS 4.10.13). */
  void applyTo(PKIXParameters parameters) {
    parameters.setExplicitPolicyRequired(explicit);
    parameters.setPolicyMappingInhibited(inhibitMapping);
    parameters.setAnyPolicyInhibited(inhibitAny);
    // Qualifiers are notices for people (RFC 5280 section 4.2.1.4), and no reason to refuse.
    parameters.setPolicyQualifiersRejected(false);
  }

  /**
   * Stored sessions are tied to a digest of this text, so it must not change. The generated method
   * promises no format, and takes a new JVM several milliseconds to link.
   */
  @Override
  public String toString() {
    return "PolicyInputs[acceptable="
        + acceptable
        + ", explicit="
        + explicit
        + ", inhibitMapping="
        + inhibitMapping
        + ", inhibitAny="
        + inhibitAny
        + "]";
  }
}
