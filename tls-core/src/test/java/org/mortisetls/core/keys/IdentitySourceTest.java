package org.mortisetls.core.keys;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.mortisetls.api.KeyAlgorithm.ED25519;
import static org.mortisetls.api.KeyAlgorithm.P_256;

import java.util.Arrays;
import java.util.List;
import javax.security.auth.x500.X500Principal;
import org.junit.jupiter.api.Test;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.core.trust.ServerName;
import org.mortisetls.fixtures.TestCa;

class IdentitySourceTest {
  private final TestCa first = TestCa.create();
  private final TestCa second = TestCa.create();
  private final Identity wildcard = identity(first, "*.example.test");
  private final Identity exact = identity(first, "www.example.test");
  private final Identity other = identity(second, "other.test");
  private final IdentitySource source = IdentitySource.of(List.of(wildcard, exact, other));

  private static Identity identity(TestCa issuer, String name) {
    return Identity.of(Credential.ofChain(issuer.issue(P_256, name).chain()), () -> P_256);
  }

  private static IdentityRequest request(String name, X500Principal... authorities) {
    return new IdentityRequest(
        ProtocolVersion.TLS_1_3,
        name == null ? null : ServerName.of(name),
        List.of(),
        List.of(authorities));
  }

  @Test
  void exactNamesComeBeforeWildcardsAndAllServeAnUnknownName() {
    assertEquals(List.of(exact, wildcard), source.candidates(request("WWW.example.test")));
    assertEquals(List.of(wildcard), source.candidates(request("mail.example.test")));
    assertEquals(List.of(wildcard, exact, other), source.candidates(request("localhost")));
  }

  @Test
  void listedAuthoritiesComeFirst() {
    X500Principal listed = second.certificate().getSubjectX500Principal();
    assertEquals(List.of(other, wildcard, exact), source.candidates(request(null, listed)));
  }

  @Test
  void replacingChangesTheCandidatesAndThePolicyId() {
    var replaceable = new ReplaceableIdentities(List.of(exact));
    byte[] before = replaceable.policyId().orElseThrow();
    replaceable.replace(List.of(other));
    assertThrows(ConfigException.class, () -> replaceable.replace(List.of()));
    assertEquals(List.of(other), replaceable.candidates(request(null)));
    assertFalse(Arrays.equals(before, replaceable.policyId().orElseThrow()));
  }

  @Test
  void aKeyOfAnotherKindIsRefused() {
    assertThrows(ConfigException.class, () -> Identity.of(exact.credential(), () -> ED25519));
  }
}
