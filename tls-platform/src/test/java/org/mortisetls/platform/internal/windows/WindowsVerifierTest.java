package org.mortisetls.platform.internal.windows;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.core.testing.Peers.CA;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.CertificateProblem;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.core.trust.KeyUse;
import org.mortisetls.core.trust.PeerClaim;
import org.mortisetls.core.trust.TrustRoots;
import org.mortisetls.core.trust.UnknownStatus;
import org.mortisetls.fixtures.TestLeaf;
import org.mortisetls.platform.internal.windows.ChainEngine.Element;
import org.mortisetls.platform.internal.windows.ChainEngine.Verdict;

/** What is done with Windows's answers. The interop tests get real ones from Wine. */
class WindowsVerifierTest {
  private static final int UNTRUSTED_ROOT = 0x20;

  private static Verdict verdict(PeerClaim claim, int leafErrors, int policyError) {
    return new Verdict(
        List.of(
            new Element(claim.credential().chain().get(0), leafErrors),
            new Element(CA.certificate(), 0)),
        leafErrors,
        policyError);
  }

  private static Link link(ChainEngine engine, TrustRoots extraRoots) throws TlsException {
    var verifier = new WindowsVerifier(engine, extraRoots, UnknownStatus.ACCEPT, Runnable::run);
    return Link.of(Peers.client().verifier(verifier), Peers.server());
  }

  @ParameterizedTest
  @CsvSource({
    "04000020, 0, CERTIFICATE_DISTRUSTED, 48",
    "00000004, 0, CERTIFICATE_REVOKED, 44",
    "00100008, 0, UNSUPPORTED_CERTIFICATE_SIGNATURE, 43",
    "00000008, 0, BAD_CERTIFICATE_SIGNATURE, 42",
    "01010040, 0, UNKNOWN_ISSUER, 48",
    "00000001, 0, CERTIFICATE_EXPIRED, 45",
    "00000010, 0, WRONG_PURPOSE, 43",
    "00000400, 0, ISSUER_NOT_AUTHORIZED, 48",
    "00004000, 0, NAME_CONSTRAINT_VIOLATED, 42",
    "08000100, 0, UNKNOWN_CRITICAL_EXTENSION, 43",
    "40000000, 0, INVALID_PATH, 42",
    "01000040, 800B010F, NAME_MISMATCH, 42",
    "00000000, 800B0111, CERTIFICATE_DISTRUSTED, 48",
    "00000000, 80004005, INVALID_PATH, 42"
  })
  void eachObjectionEndsTheHandshakeWithItsReason(
      String errors, String policyError, CertificateProblem reason, int alert) throws Exception {
    ChainEngine engine =
        (claim, roots) ->
            verdict(claim, HexFormat.fromHexDigits(errors), HexFormat.fromHexDigits(policyError));
    String message = link(engine, null).assertClientRefuses(reason, new Alert(alert)).getMessage();
    assertTrue(message.contains("Windows"), message);
  }

  @Test
  void extraRootsMendAMissingRootAndNothingElse() throws Exception {
    link((claim, roots) -> verdict(claim, roots.isEmpty() ? UNTRUSTED_ROOT : 0, 0), Peers.ROOTS)
        .connect();
    int distrusted = UNTRUSTED_ROOT | Objections.EXPLICIT_DISTRUST;
    link((claim, roots) -> verdict(claim, roots.isEmpty() ? distrusted : 0, 0), Peers.ROOTS)
        .assertClientRefuses(CertificateProblem.CERTIFICATE_DISTRUSTED, Alert.UNKNOWN_CA);
  }

  @Test
  void theHandshakePausesUntilWindowsAnswers() throws Exception {
    Queue<Runnable> work = new ArrayDeque<>();
    var verifier =
        new WindowsVerifier(
            (claim, roots) -> verdict(claim, 0, 0), null, UnknownStatus.ACCEPT, work::add);
    Link link = Link.of(Peers.client().verifier(verifier), Peers.server()).pump();
    assertTrue(link.client.connection.pause().isPresent());
    work.remove().run();
    assertEquals(CA.certificate(), link.connect().clientInfo().verifiedPath().get(1));
    assertEquals(Optional.empty(), verifier.policyId());
  }

  @ParameterizedTest
  @CsvSource({"ACCEPT, 7200, 3600", "ACCEPT, 60, 60", "REFUSE, 7200, 0"})
  void aVerdictDoesNotOutlastWhatItRestsOn(UnknownStatus policy, int leafSeconds, int seconds)
      throws Exception {
    Instant now = Instant.parse("2030-06-01T00:00:00Z");
    TestLeaf leaf = CA.draft(KeyAlgorithm.P_256).valid(now, now.plusSeconds(leafSeconds)).issue();
    PeerClaim claim =
        PeerClaim.ofClient(
            Credential.ofChain(leaf.chain()), KeyUse.DIGITAL_SIGNATURE, now, Peers.PROVIDER);
    new WindowsVerifier((asked, roots) -> verdict(asked, 0, 0), null, policy, null)
        .verify(claim)
        .toCompletableFuture()
        .join();
    assertEquals(Optional.of(now.plusSeconds(seconds)), claim.verdictExpiry());
  }
}
