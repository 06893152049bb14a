package org.mortisetls.authkem;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.Date;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.bouncycastle.cert.jcajce.JcaX509CRLConverter;
import org.bouncycastle.cert.jcajce.JcaX509v2CRLBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.error.CertificateProblem;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;
import org.mortisetls.core.testing.TestClock;
import org.mortisetls.core.trust.ChainVerifier;
import org.mortisetls.core.trust.KeyPin;
import org.mortisetls.core.trust.PeerVerifier;
import org.mortisetls.core.trust.TrustRoots;
import org.mortisetls.core.trust.UnknownStatus;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestLeaf;

/** A stored key gets past nothing that the full handshake would have applied. */
class StoredKeyTest {
  private static final TestCa ISSUER = Peers.CA.intermediate();
  private static final Identity SERVER =
      Flow.identity(ISSUER.issue(KeyAlgorithm.X25519, Peers.NAME), Peers.PROVIDER);
  private static final X509Certificate LEAF = SERVER.credential().chain().get(0);
  private static final StoredKey CHAIN = StoredKey.of(Peers.NAME, SERVER.credential().chain());
  private static final List<StoredKey> FORMS =
      List.of(CHAIN, StoredKey.of(Peers.NAME, LEAF), Flow.stored(SERVER));

  private final TestClock clock = new TestClock();
  private final ServerConfig server =
      Flow.SERVER.server(Peers.PROVIDER, SERVER).clock(clock).build();

  private ClientConfig client(StoredKey key, PeerVerifier verifier) {
    return ClientConfig.builder()
        .verifier(verifier)
        .clock(clock)
        .with(AuthKem.clientBuilder().storedKey(key).build())
        .build();
  }

  private static ChainVerifier.Builder chains() {
    return ChainVerifier.builder(Peers.ROOTS);
  }

  private static ChainVerifier pinning(X509Certificate certificate) {
    return chains().pins(List.of(KeyPin.of(certificate))).build();
  }

  private void assertRefused(PeerVerifier verifier, CertificateProblem reason) throws TlsException {
    for (StoredKey key : FORMS) {
      Link.of(client(key, verifier), server)
          .assertClientRefuses(reason, reason.alert().orElseThrow());
    }
  }

  @Test
  void aWrongPinRefuses() throws TlsException {
    assertRefused(pinning(TestCa.create().certificate()), CertificateProblem.PIN_MISMATCH);
  }

  @Test
  void aCrlRefuses() throws Exception {
    Date issued = Date.from(clock.instant());
    X509CRL crl =
        new JcaX509CRLConverter()
            .getCRL(
                new JcaX509v2CRLBuilder(ISSUER.certificate(), issued)
                    .addCRLEntry(LEAF.getSerialNumber(), issued, 1)
                    .build(ISSUER.signer()));
    assertRefused(chains().crls(List.of(crl)).build(), CertificateProblem.CERTIFICATE_REVOKED);
  }

  @Test
  void aDemandForAKnownStatusRefuses() throws TlsException {
    assertRefused(
        chains().unknownStatus(UnknownStatus.REFUSE_LEAF).build(),
        CertificateProblem.REVOCATION_UNKNOWN);
  }

  @Test
  void aRuleRefuses() throws TlsException {
    assertRefused(
        chains()
            .build()
            .and(
                (claim, path) -> {
                  throw new TlsException(CertificateProblem.REJECTED_BY_APPLICATION);
                }),
        CertificateProblem.REJECTED_BY_APPLICATION);
  }

  private static ChainVerifier rejecting(TestCa ca, Path folder) throws Exception {
    // These trust settings reject anyExtendedKeyUsage.
    byte[] settings = HexFormat.of().parseHex("3008a0060604551d2500");
    byte[] block =
        org.bouncycastle.util.Arrays.concatenate(ca.certificate().getEncoded(), settings);
    String text =
        TestLeaf.pem(List.of(Peers.CA.certificate())) + TestLeaf.pem("TRUSTED CERTIFICATE", block);
    return ChainVerifier.of(TrustRoots.load(Files.writeString(folder.resolve("roots"), text)));
  }

  @Test
  void aRejectedCaInTheStoredChainRefuses(@TempDir Path folder) throws Exception {
    CertificateProblem reason = CertificateProblem.WRONG_PURPOSE;
    Link.of(client(CHAIN, rejecting(ISSUER, folder)), server)
        .assertClientRefuses(reason, reason.alert().orElseThrow());
    for (StoredKey key : FORMS) {
      Flow.ABBREVIATED.assertRuns(Link.of(client(key, rejecting(TestCa.create(), folder)), server));
    }
  }

  @Test
  void aKeyThatTheRulesAcceptAbbreviates() throws TlsException {
    Link link = Flow.ABBREVIATED.assertRuns(Link.of(client(CHAIN, pinning(LEAF)), server));
    assertEquals(3, link.clientInfo().verifiedPath().size());
    Flow.ABBREVIATED.assertRuns(
        Link.of(client(CHAIN, PeerVerifier.pinnedRawKeys(List.of(CHAIN.publicKey()))), server));
  }

  @Test
  void aKeyThatTheRulesCannotJudgeTakesTheFullHandshake() throws TlsException {
    for (StoredKey key : FORMS.subList(1, 3)) {
      Flow.SERVER.assertRuns(Link.of(client(key, pinning(LEAF)), server));
    }
  }

  @Test
  void aVerifierThatPausesJudgesAFullHandshake() throws TlsException {
    CompletableFuture<List<X509Certificate>> verdict = new CompletableFuture<>();
    Link link = Link.of(client(CHAIN, claim -> verdict), server).pump();
    assertFalse(link.client.connection.isEstablished());
    verdict.complete(List.of());
    Flow.SERVER.assertRuns(link);
  }

  @Test
  void besideRootsAloneAStoredKeyIsOneMoreAnchor() throws TlsException {
    for (StoredKey key : FORMS) {
      Flow.ABBREVIATED.assertRuns(
          Link.of(
              client(key, ChainVerifier.of(TrustRoots.of(List.of(TestCa.create().certificate())))),
              server));
    }
  }

  @Test
  void sessionsEndWithTheVerdictOnTheStoredKey() throws TlsException {
    ClientConfig client =
        client(
            CHAIN,
            chains().build().and((claim, path) -> claim.limitVerdict(claim.now().plusSeconds(60))));
    Link.of(client, server).connect();
    assertTrue(Link.of(client, server).connect().clientInfo().isResumed());
    clock.advance(Duration.ofSeconds(60));
    assertFalse(Link.of(client, server).connect().clientInfo().isResumed());
  }

  @Test
  void aServerThatOnlyAsksStillLearnsWhoTheClientIs() throws TlsException {
    ServerConfig asking = Flow.SERVER.server().requestClientCertificate(Peers.ROOTS).build();
    ClientConfig late = Flow.ABBREVIATED.client().identity(Flow.CLIENT_KEY).build();
    Flow.MUTUAL.assertRuns(Link.of(late, asking));
    assertTrue(Flow.MUTUAL.assertRuns(Link.of(late, asking)).serverInfo().isResumed());
    // The early certificate is dropped by a retry, and cannot be read under another suite.
    for (ServerConfig.Builder unable :
        List.of(
            asking.toBuilder().groups(NamedGroup.SECP256R1),
            asking.toBuilder().cipherSuites(CipherSuite.TLS_AES_256_GCM_SHA384))) {
      Flow.MUTUAL.assertRuns(Link.of(Flow.ABBREVIATED_MUTUAL.client(), unable));
    }
    Flow.ABBREVIATED.assertRuns(Link.of(Flow.ABBREVIATED.client().build(), asking));
  }
}
