package org.mortisetls.core.trust;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.mortisetls.api.KeyAlgorithm.ED25519;
import static org.mortisetls.api.KeyAlgorithm.P_256;
import static org.mortisetls.api.KeyAlgorithm.RSA;
import static org.mortisetls.api.error.CertificateProblem.BAD_CERTIFICATE_SIGNATURE;
import static org.mortisetls.api.error.CertificateProblem.BAD_OCSP_RESPONSE;
import static org.mortisetls.api.error.CertificateProblem.CERTIFICATE_EXPIRED;
import static org.mortisetls.api.error.CertificateProblem.CERTIFICATE_NOT_YET_VALID;
import static org.mortisetls.api.error.CertificateProblem.CERTIFICATE_REVOKED;
import static org.mortisetls.api.error.CertificateProblem.INVALID_PATH;
import static org.mortisetls.api.error.CertificateProblem.ISSUER_NOT_AUTHORIZED;
import static org.mortisetls.api.error.CertificateProblem.MALFORMED_CERTIFICATE;
import static org.mortisetls.api.error.CertificateProblem.NAME_CONSTRAINT_VIOLATED;
import static org.mortisetls.api.error.CertificateProblem.NAME_MISMATCH;
import static org.mortisetls.api.error.CertificateProblem.PATH_TOO_COMPLEX;
import static org.mortisetls.api.error.CertificateProblem.PIN_MISMATCH;
import static org.mortisetls.api.error.CertificateProblem.REJECTED_BY_APPLICATION;
import static org.mortisetls.api.error.CertificateProblem.REVOCATION_UNKNOWN;
import static org.mortisetls.api.error.CertificateProblem.UNKNOWN_CRITICAL_EXTENSION;
import static org.mortisetls.api.error.CertificateProblem.UNKNOWN_ISSUER;
import static org.mortisetls.api.error.CertificateProblem.UNSUPPORTED_CERTIFICATE_SIGNATURE;
import static org.mortisetls.api.error.CertificateProblem.WEAK_KEY;
import static org.mortisetls.api.error.CertificateProblem.WRONG_CERTIFICATE_TYPE;
import static org.mortisetls.api.error.CertificateProblem.WRONG_KEY_USAGE;
import static org.mortisetls.api.error.CertificateProblem.WRONG_PURPOSE;
import static org.mortisetls.core.trust.Claims.HOST;
import static org.mortisetls.core.trust.Claims.NOW;
import static org.mortisetls.core.trust.Claims.PROVIDER;
import static org.mortisetls.core.trust.Claims.trusting;

import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.AlertReceivedException;
import org.mortisetls.api.error.CertificateProblem;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.internal.handshake.CertificateExchange;
import org.mortisetls.core.internal.handshake.CertificatePreferences;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.MessageType;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.keys.ReplaceableIdentities;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Tamper;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestLeaf;

/** What the engine makes of a verifier's answer. */
class TrustInHandshakesTest {
  /** RFC 8446 section 6.2, written out again so that the enum is not its own witness. */
  private static final Map<Alert, Set<CertificateProblem>> ALERTS =
      Map.of(
          Alert.UNKNOWN_CA,
              Set.of(
                  UNKNOWN_ISSUER,
                  PATH_TOO_COMPLEX,
                  ISSUER_NOT_AUTHORIZED,
                  CertificateProblem.CERTIFICATE_DISTRUSTED),
          Alert.CERTIFICATE_EXPIRED, Set.of(CERTIFICATE_EXPIRED, CERTIFICATE_NOT_YET_VALID),
          Alert.CERTIFICATE_REVOKED, Set.of(CERTIFICATE_REVOKED),
          Alert.CERTIFICATE_UNKNOWN,
              Set.of(
                  REVOCATION_UNKNOWN, REJECTED_BY_APPLICATION, CertificateProblem.NOT_TRANSPARENT),
          Alert.BAD_CERTIFICATE_STATUS_RESPONSE, Set.of(BAD_OCSP_RESPONSE),
          Alert.DECODE_ERROR, Set.of(MALFORMED_CERTIFICATE),
          Alert.BAD_CERTIFICATE,
              Set.of(
                  NAME_MISMATCH,
                  BAD_CERTIFICATE_SIGNATURE,
                  WEAK_KEY,
                  NAME_CONSTRAINT_VIOLATED,
                  INVALID_PATH,
                  PIN_MISMATCH),
          Alert.UNSUPPORTED_CERTIFICATE,
              Set.of(
                  UNSUPPORTED_CERTIFICATE_SIGNATURE,
                  WRONG_KEY_USAGE,
                  WRONG_PURPOSE,
                  WRONG_CERTIFICATE_TYPE,
                  UNKNOWN_CRITICAL_EXTENSION));

  private final TestCa root = TestCa.create();
  private final TestLeaf leaf = root.intermediate().issue(P_256, HOST, "192.0.2.1");

  private static Alert alertOf(CertificateProblem problem) {
    return ALERTS.keySet().stream()
        .filter(alert -> ALERTS.get(alert).contains(problem))
        .findFirst()
        .orElseThrow();
  }

  private static Identity identity(Credential credential, TestLeaf keyHolder)
      throws CryptoException {
    return Identity.of(credential, PROVIDER.signingKey(keyHolder.privateKey()));
  }

  private static Identity identity(TestLeaf leaf) throws CryptoException {
    return identity(Credential.ofChain(leaf.chain()), leaf);
  }

  private static ClientConfig.Builder client(PeerVerifier verifier) {
    return ClientConfig.builder().clock(() -> NOW).verifier(verifier);
  }

  private static ServerConfig.Builder serving(Identity identity) {
    return ServerConfig.builder().clock(() -> NOW).identity(identity);
  }

  private static Link link(ClientConfig.Builder client, ServerConfig.Builder server)
      throws TlsException {
    return new Link(client.build().newConnection(HOST), server.build().newConnection());
  }

  private static void assertHeard(Link link, Link.End judge, CertificateProblem problem)
      throws TlsException {
    link.assertRefuses(judge, problem, alertOf(problem));
    TlsException heard = link.peerOf(judge).failure();
    assertEquals(alertOf(problem), assertInstanceOf(AlertReceivedException.class, heard).alert());
  }

  /** Our own server will not show a certificate whose key may not sign. */
  static Stream<Flaw> flaws() throws Exception {
    return Flaw.all()
        .filter(flaw -> flaw.problem() != WRONG_KEY_USAGE && !flaw.leaf().kind().equals(RSA));
  }

  @ParameterizedTest
  @MethodSource("flaws")
  void aFlawedServerHearsTheAlert(Flaw flaw) throws Exception {
    for (ProtocolVersion version : ProtocolVersion.values()) {
      Link link = link(client(flaw.verifier()).versions(version), showing(flaw, version));
      assertHeard(link, link.client, flaw.problem());
    }
  }

  /** Our own server holds back a chain over SHA-1, so that one is swapped in on its way out. */
  private ServerConfig.Builder showing(Flaw flaw, ProtocolVersion version) throws CryptoException {
    Credential flawed = flaw.credential();
    if (flaw.problem() != UNSUPPORTED_CERTIFICATE_SIGNATURE) {
      return serving(identity(flawed, flaw.leaf()));
    }
    Message certificate =
        version == ProtocolVersion.TLS_1_3
            ? CertificateExchange.encode(flawed, CertificatePreferences.NONE)
            : Message.of(
                MessageType.CERTIFICATE,
                out -> out.vector24(list -> flawed.encoded().forEach(list::opaque24)));
    return serving(identity(leaf))
        .with(Tamper.message(MessageType.CERTIFICATE, own -> certificate));
  }

  @ParameterizedTest
  @EnumSource(CertificateProblem.class)
  void aClientHearsWhateverACustomVerifierSays(CertificateProblem problem) throws Exception {
    PeerVerifier refusing = claim -> CompletableFuture.failedFuture(new TlsException(problem));
    Link link =
        link(
            client(trusting(root)).identity(identity(leaf)),
            serving(identity(leaf)).requireClientCertificate(refusing));
    assertHeard(link, link.server, problem);
  }

  @Test
  void theVerifiedPathIsApartFromWhatWasSent() throws Exception {
    X509Certificate middle = leaf.chain().get(1);
    List<X509Certificate> sent = List.of(leaf.certificate(), TestCa.create().certificate(), middle);
    ServerConfig.Builder server = serving(identity(Credential.ofChain(sent), leaf));
    ConnectionInfo info = link(client(trusting(root)), server).connect().clientInfo();
    assertEquals(sent, info.peerCredential().orElseThrow().chain());
    assertEquals(List.of(leaf.certificate(), middle, root.certificate()), info.verifiedPath());
    assertEquals(
        List.of(),
        link(client(PeerVerifier.dangerousAcceptAnything()), server)
            .connect()
            .clientInfo()
            .verifiedPath());
  }

  @Test
  void anAddressIsVerifiedButNotSent() throws Exception {
    ClientConfig client = client(trusting(root)).build();
    ServerConfig server = serving(identity(leaf)).build();
    for (String name : List.of(HOST, "192.0.2.1")) {
      Link link = new Link(client.newConnection(name), server.newConnection()).connect();
      assertEquals(name.equals(HOST), link.client.wireAsText().contains(name));
    }
  }

  @Test
  void certificatesAreReplacedWhileConnectionsStayOpen() throws Exception {
    var identities = new ReplaceableIdentities(List.of(identity(leaf)));
    ServerConfig server =
        ServerConfig.builder().clock(() -> NOW).identitySource(identities).build();
    ClientConfig client = client(trusting(root)).noResumption().build();
    Link before = new Link(client.newConnection(HOST), server.newConnection()).connect();

    TestLeaf renewed = root.issue(ED25519, HOST);
    identities.replace(List.of(identity(renewed)));
    Link after = new Link(client.newConnection(HOST), server.newConnection()).connect();

    assertEquals(leaf.certificate(), before.clientInfo().verifiedPath().get(0));
    assertEquals(renewed.certificate(), after.clientInfo().verifiedPath().get(0));
    before.assertDelivers(before.server, new byte[] {1});
  }
}
