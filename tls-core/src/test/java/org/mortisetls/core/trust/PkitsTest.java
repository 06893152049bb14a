package org.mortisetls.core.trust;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.security.cert.X509CRL;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.x509.PolicyInputs;
import org.mortisetls.core.keys.KeyFiles;
import org.mortisetls.fixtures.Vectors;

/** NIST's Public Key Interoperability Test Suite, with revocation required throughout. */
class PkitsTest {
  private static final Instant THEN = Instant.parse("2011-04-15T00:00:00Z");

  /** Valid by NIST and refused here, because they are signed with DSA and SHA-1. */
  private static final Set<String> DSA = Set.of("4.1.4", "4.1.5");

  @TestFactory
  Stream<DynamicTest> everyCaseHasNistsOutcome() throws IOException {
    List<JsonElement> cases = Vectors.json("nist-pkits/cases.json").getAsJsonArray().asList();
    assertEquals(249, cases.size());
    return cases.stream()
        .map(JsonElement::getAsJsonObject)
        .map(each -> dynamicTest(each.get("number") + " " + each.get("name"), () -> run(each)));
  }

  private static void run(JsonObject test) throws IOException {
    String number = test.get("number").getAsString();
    boolean valid = test.get("should_validate").getAsBoolean() && !DSA.contains(number);
    try {
      verify(test);
      assertTrue(valid, number + " was accepted");
    } catch (TlsException | ConfigException refusal) {
      assertFalse(valid, number + ": " + refusal);
    }
  }

  private static void verify(JsonObject test) throws IOException {
    List<byte[]> chain = new ArrayList<>();
    for (String name : strings(test, "certs")) {
      chain.add(0, Files.readAllBytes(Vectors.path("nist-pkits/certs/" + name)));
    }
    List<X509CRL> crls = new ArrayList<>();
    for (String name : strings(test, "crls")) {
      crls.addAll(KeyFiles.readCrls(Vectors.path("nist-pkits/crls/" + name)));
    }
    Credential root = Credential.parseChain(List.of(chain.remove(chain.size() - 1)));
    List<String> policies =
        strings(test, "initial_policy_set").stream()
            .filter(policy -> !policy.equals("anyPolicy"))
            .map(policy -> policy.replace("NIST-test-policy-", "2.16.840.1.101.3.2.1.48."))
            .toList();
    Credential shown = Credential.parseChain(chain);
    ChainVerifier.builder(TrustRoots.of(root.chain()))
        .crls(crls)
        .policies(
            new PolicyInputs(
                policies,
                test.get("initial_explicit_policy").getAsBoolean(),
                test.get("initial_policy_mapping_inhibit").getAsBoolean(),
                test.get("initial_inhibit_any_policy").getAsBoolean()))
        .build()
        .verify(PeerClaim.ofClient(shown, KeyUse.DIGITAL_SIGNATURE, THEN, Claims.PROVIDER));
  }

  private static List<String> strings(JsonObject test, String field) {
    return test.getAsJsonArray(field).asList().stream().map(JsonElement::getAsString).toList();
  }
}
