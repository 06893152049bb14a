package org.mortisetls.core.internal.x509;

import java.security.cert.PKIXParameters;
import java.util.List;
import java.util.Set;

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

  public PolicyInputs {
    acceptable = acceptable.stream().distinct().sorted().toList();
  }

  void applyTo(PKIXParameters parameters) {
    parameters.setInitialPolicies(Set.copyOf(acceptable));
    parameters.setExplicitPolicyRequired(explicit);
    parameters.setPolicyMappingInhibited(inhibitMapping);
    parameters.setAnyPolicyInhibited(inhibitAny);
    // Qualifiers are notices for people (RFC 5280 section 4.2.1.4), and no reason to refuse.
    parameters.setPolicyQualifiersRejected(false);
  }
}
