package org.mortisetls.core.trust;

import static org.mortisetls.api.KeyAlgorithm.P_256;
import static org.mortisetls.api.error.CertificateProblem.CERTIFICATE_REVOKED;
import static org.mortisetls.core.trust.Claims.HOST;
import static org.mortisetls.core.trust.Claims.NOW;
import static org.mortisetls.core.trust.Claims.assertRefused;
import static org.mortisetls.core.trust.Claims.assertTrusted;
import static org.mortisetls.core.trust.Claims.roots;
import static org.mortisetls.core.trust.Claims.server;

import java.io.IOException;
import java.math.BigInteger;
import java.time.Instant;
import java.util.List;
import org.bouncycastle.asn1.x509.CRLNumber;
import org.bouncycastle.asn1.x509.CRLReason;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.cert.X509v2CRLBuilder;
import org.bouncycastle.cert.ocsp.RevokedStatus;
import org.junit.jupiter.api.Test;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestLeaf;

/** When a certificate that was put on hold is refused. Nothing here needs a known status. */
class HoldsTest {
  private static final Instant CURRENT = NOW.plusSeconds(1);
  private static final Instant STALE = NOW.minusSeconds(1);

  private final TestCa root = TestCa.create();
  private final TestLeaf leaf = root.issue(P_256, HOST);

  private X509v2CRLBuilder list(int number, Instant nextUpdate) throws IOException {
    return Statuses.draft(root, nextUpdate)
        .addExtension(Extension.cRLNumber, false, new CRLNumber(BigInteger.valueOf(number)));
  }

  private X509v2CRLBuilder delta(int number, int base, Instant nextUpdate) throws IOException {
    return list(number, nextUpdate)
        .addExtension(Extension.deltaCRLIndicator, true, new CRLNumber(BigInteger.valueOf(base)));
  }

  private X509v2CRLBuilder holding(X509v2CRLBuilder draft) {
    return draft.addCRLEntry(
        leaf.certificate().getSerialNumber(), Statuses.ISSUED, CRLReason.certificateHold);
  }

  private ChainVerifier checking(X509v2CRLBuilder... drafts) throws Exception {
    var builder = ChainVerifier.builder(roots(root)).unknownStatus(UnknownStatus.ACCEPT);
    for (X509v2CRLBuilder draft : drafts) {
      builder.crls(List.of(Statuses.signed(root, draft)));
    }
    return builder.build();
  }

  private void assertHeld(ChainVerifier verifier) {
    assertRefused(CERTIFICATE_REVOKED, "the CRL of", verifier, server(leaf.chain()));
  }

  @Test
  void aStaleDeltaDoesNotLiftTheHoldOfACurrentBase() throws Exception {
    assertHeld(checking(holding(list(1, CURRENT)), delta(2, 1, STALE)));
    assertTrusted(checking(holding(list(1, STALE)), delta(2, 1, STALE)), server(leaf.chain()));
  }

  @Test
  void theNewestDeltaHoldsWithoutItsBase() throws Exception {
    assertHeld(checking(list(1, CURRENT), holding(delta(3, 2, CURRENT))));
    assertTrusted(checking(list(1, CURRENT), holding(delta(3, 2, STALE))), server(leaf.chain()));
    assertTrusted(checking(holding(delta(3, 2, CURRENT)), list(4, CURRENT)), server(leaf.chain()));
  }

  @Test
  void aStapledHoldRefusesEvenWhenItIsStale() throws Exception {
    var ocsp = new Statuses.Ocsp(root, leaf.certificate());
    ocsp.status = new RevokedStatus(Statuses.ISSUED, CRLReason.certificateHold);
    ocsp.nextUpdate = STALE;
    Credential shown = Credential.ofChain(leaf.chain()).withOcspResponse(ocsp.encode());
    assertRefused(CERTIFICATE_REVOKED, "stapled", checking(), server(shown, NOW));
  }
}
