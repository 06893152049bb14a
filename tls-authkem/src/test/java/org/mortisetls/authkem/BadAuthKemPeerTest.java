package org.mortisetls.authkem;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;
import static org.mortisetls.api.error.Alert.BAD_CERTIFICATE;
import static org.mortisetls.api.error.Alert.CERTIFICATE_REQUIRED;
import static org.mortisetls.api.error.Alert.DECODE_ERROR;
import static org.mortisetls.api.error.Alert.DECRYPT_ERROR;
import static org.mortisetls.api.error.Alert.ILLEGAL_PARAMETER;
import static org.mortisetls.api.error.Alert.UNKNOWN_CA;
import static org.mortisetls.api.error.Alert.UNSUPPORTED_CERTIFICATE;
import static org.mortisetls.api.error.Alert.UNSUPPORTED_EXTENSION;
import static org.mortisetls.api.error.Incompatibility.CLIENT_CERTIFICATE_REQUIRED;
import static org.mortisetls.api.error.Incompatibility.UNUSABLE_PEER_KEY;
import static org.mortisetls.api.error.Malformation.LENGTH_OUT_OF_RANGE;
import static org.mortisetls.api.error.Malformation.RECORD_NOT_AUTHENTIC;
import static org.mortisetls.api.error.Malformation.TRUNCATED_MESSAGE;
import static org.mortisetls.api.error.Misbehavior.EMPTY_CERTIFICATE;
import static org.mortisetls.api.error.Misbehavior.MESSAGE_SPANS_KEY_CHANGE;
import static org.mortisetls.api.error.Misbehavior.UNSOLICITED_EXTENSION;
import static org.mortisetls.api.error.Misbehavior.WRONG_FINISHED;
import static org.mortisetls.api.error.Misbehavior.WRONG_REQUEST_CONTEXT;
import static org.mortisetls.authkem.Flow.CLIENT_KEY;
import static org.mortisetls.authkem.Flow.SERVER_KEY;
import static org.mortisetls.core.internal.spi.MessageType.CERTIFICATE;
import static org.mortisetls.core.internal.spi.MessageType.CERTIFICATE_VERIFY;
import static org.mortisetls.core.internal.spi.MessageType.FINISHED;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.CertificateProblem;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.Reason;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.internal.handshake.CertificateExchange;
import org.mortisetls.core.internal.handshake.CertificatePreferences;
import org.mortisetls.core.internal.handshake.MessageFilter;
import org.mortisetls.core.internal.record.RecordWriter;
import org.mortisetls.core.internal.record.Tls13Cipher;
import org.mortisetls.core.internal.schedule.Epoch;
import org.mortisetls.core.internal.schedule.Suite;
import org.mortisetls.core.internal.schedule.TrafficSecret;
import org.mortisetls.core.internal.spi.Extensions;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.MessageType;
import org.mortisetls.core.internal.spi.ServerHello;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;
import org.mortisetls.core.testing.Tamper;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.core.trust.PeerVerifier;
import org.mortisetls.fixtures.TestCa;

/** Impostors, and each check that AuthKEM adds. */
class BadAuthKemPeerTest {
  private static final AuthKemProfile PROFILE = AuthKemProfile.DEFAULT;
  private static final MessageType ENCAPSULATION = PROFILE.encapsulation();

  private final List<DynamicTest> cases = new ArrayList<>();

  private static Identity impostor(Identity victim) {
    return Identity.of(
        victim.credential(), Flow.identity(victim.key().algorithm(), "impostor.test").key());
  }

  /** Runs with both ends writing at the first moment that they may. */
  static Link runEagerly(Link link) throws TlsException {
    for (int round = 0; round < 6; round++) {
      for (Link.End end : List.of(link.client, link.server)) {
        link.peerOf(end)
            .input(end.connection.canSend() ? end.output(ByteBuffer.allocate(1)) : end.output());
      }
    }
    return link;
  }

  private static void assertNobodyCompletes(Link link) {
    for (Link.End end : List.of(link.client, link.server)) {
      assertFalse(end.connection.isEstablished());
      assertEquals(0, end.received.size());
      assertTrue(end.connection.failure().isPresent());
    }
  }

  @ParameterizedTest
  @EnumSource
  void aServerWithTheWrongKeyLearnsNothing(Flow flow) throws TlsException {
    Link link =
        runEagerly(
            Link.of(
                flow.client().with(flow.addon(SERVER_KEY).writeBeforeServerFinished().build()),
                flow.server(Peers.PROVIDER, impostor(SERVER_KEY))));
    assertNobodyCompletes(link);
    assertEquals(
        RECORD_NOT_AUTHENTIC,
        (flow == Flow.ABBREVIATED ? link.client : link.server).failure().reason());
  }

  @ParameterizedTest
  @EnumSource(names = {"MUTUAL", "ABBREVIATED_MUTUAL"})
  void aClientWithTheWrongKeyLearnsNothing(Flow flow) throws TlsException {
    Link link =
        runEagerly(
            Link.of(flow.client(Peers.PROVIDER, SERVER_KEY, impostor(CLIENT_KEY)), flow.server()));
    assertNobodyCompletes(link);
    assertEquals(WRONG_FINISHED, (flow.abbreviated ? link.client : link.server).failure().reason());
    assertEquals(
        Optional.empty(), link.server.connection.provisionalInfo().orElseThrow().peerCredential());
  }

  /** An impostor need not check the server's Finished, so it is played by hand here. */
  @Test
  void anEarlyCertificateAloneProvesNothing() throws TlsException {
    Map<String, Secret> secrets = new HashMap<>();
    Flow flow = Flow.ABBREVIATED_MUTUAL;
    Link link =
        Link.of(
            flow.client(Peers.PROVIDER, SERVER_KEY, impostor(CLIENT_KEY))
                .keyLog((label, random, secret) -> secrets.put(label, secret.copy())),
            flow.server());
    link.server.input(link.client.output());
    link.client.input(link.server.output());
    assertFalse(link.server.connection.canSend());

    Suite suite = new Suite(CipherSuite.TLS_AES_128_GCM_SHA256, Peers.PROVIDER);
    RecordWriter writer = new RecordWriter();
    writer.use(
        new Tls13Cipher(
            new TrafficSecret(
                suite, Epoch.HANDSHAKE, secrets.get("CLIENT_HANDSHAKE_TRAFFIC_SECRET"))));
    writer.queue(Message.of(FINISHED, new byte[32]));
    ByteBuffer guess = ByteBuffer.allocate(58);
    assertTrue(writer.flush(guess));
    link.server.input(guess.array());
    link.assertServerRefuses(WRONG_FINISHED, DECRYPT_ERROR);
  }

  private static Link link(Flow flow, boolean byClient, MessageFilter filter) throws TlsException {
    return Link.of(
        flow.client().with(byClient ? filter : MessageFilter.NONE),
        flow.server().with(byClient ? MessageFilter.NONE : filter));
  }

  private void clientRefuses(
      String name, Flow flow, Reason reason, Alert alert, MessageFilter misdeed) {
    cases.add(
        dynamicTest(name, () -> link(flow, false, misdeed).assertClientRefuses(reason, alert)));
  }

  private void serverRefuses(
      String name, Flow flow, Reason reason, Alert alert, MessageFilter misdeed) {
    cases.add(
        dynamicTest(name, () -> link(flow, true, misdeed).assertServerRefuses(reason, alert)));
  }

  private void serverRefusesHello(
      String name, Flow flow, Reason reason, Alert alert, Consumer<Extensions.Builder> edit) {
    cases.add(
        dynamicTest(
            name,
            () -> {
              Link link = link(flow, true, MessageFilter.NONE);
              link.client.tamper = Tamper.clientHello(1, hello -> hello.edit(edit));
              link.assertServerRefuses(reason, alert);
            }));
  }

  private static MessageFilter certificate(Credential credential) {
    return Tamper.message(
        CERTIFICATE,
        message -> CertificateExchange.encode(credential, CertificatePreferences.NONE));
  }

  @TestFactory
  List<DynamicTest> clientsChecks() {
    Reason invalid = AuthKemProblem.INVALID_ENCAPSULATION;
    clientRefuses(
        "low-order encapsulation",
        Flow.MUTUAL,
        invalid,
        ILLEGAL_PARAMETER,
        Tamper.replace(ENCAPSULATION, out -> out.u8(0).opaque16(new byte[32])));
    clientRefuses(
        "CertificateVerify",
        Flow.SERVER,
        MESSAGE_SPANS_KEY_CHANGE,
        Alert.UNEXPECTED_MESSAGE,
        Tamper.follow(CERTIFICATE, Message.empty(CERTIFICATE_VERIFY)));
    clientRefuses(
        "wrong Finished", Flow.SERVER, WRONG_FINISHED, DECRYPT_ERROR, Tamper.flipLastBit(FINISHED));
    clientRefuses(
        "another name",
        Flow.SERVER,
        CertificateProblem.NAME_MISMATCH,
        BAD_CERTIFICATE,
        certificate(CLIENT_KEY.credential()));
    Credential forSigning =
        Credential.ofChain(
            Peers.CA
                .draft(KeyAlgorithm.X25519)
                .names(Peers.NAME)
                .keyUsage(KeyUsage.digitalSignature)
                .issue()
                .chain());
    clientRefuses(
        "wrong key usage",
        Flow.SERVER,
        CertificateProblem.WRONG_KEY_USAGE,
        UNSUPPORTED_CERTIFICATE,
        certificate(forSigning));
    clientRefuses(
        "acknowledged with ASCII",
        Flow.ABBREVIATED,
        AuthKemProblem.WRONG_ACKNOWLEDGEMENT,
        ILLEGAL_PARAMETER,
        Tamper.serverHello(
            Tamper.extensions(e -> e.put(PROFILE.storedAuthKey(), new byte[] {'1'}))));
    clientRefuses(
        "early_auth alone",
        Flow.ABBREVIATED_MUTUAL,
        AuthKemProblem.MISPLACED_EARLY_AUTH,
        ILLEGAL_PARAMETER,
        Tamper.serverHello(Tamper.extensions(e -> e.remove(PROFILE.storedAuthKey()))));
    clientRefuses(
        "early_auth under another suite",
        Flow.ABBREVIATED_MUTUAL,
        AuthKemProblem.MISPLACED_EARLY_AUTH,
        ILLEGAL_PARAMETER,
        Tamper.serverHello(
            h -> new ServerHello(0x0303, h.random(), h.sessionId(), 0x1303, h.extensions())));
    clientRefuses(
        "early_auth unasked",
        Flow.ABBREVIATED,
        UNSOLICITED_EXTENSION,
        UNSUPPORTED_EXTENSION,
        Tamper.serverHello(Tamper.extensions(e -> e.flag(PROFILE.earlyAuth()))));
    clientRefuses(
        "Certificate when abbreviated",
        Flow.ABBREVIATED,
        Misbehavior.UNEXPECTED_MESSAGE,
        Alert.UNEXPECTED_MESSAGE,
        Tamper.precede(FINISHED, Message.empty(CERTIFICATE)));
    cases.add(
        dynamicTest(
            "unoffered scheme",
            () ->
                Link.of(
                        Peers.client()
                            .with(
                                AuthKem.clientBuilder()
                                    .profile(PROFILE.withOnly(KemId.X25519))
                                    .build()),
                        Peers.server().with(certificate(SERVER_KEY.credential())))
                    .assertClientRefuses(UNUSABLE_PEER_KEY, UNSUPPORTED_CERTIFICATE)));
    return cases;
  }

  @TestFactory
  List<DynamicTest> serversChecks() {
    Reason invalid = AuthKemProblem.INVALID_ENCAPSULATION;
    serverRefuses(
        "empty encapsulation",
        Flow.SERVER,
        invalid,
        ILLEGAL_PARAMETER,
        Tamper.replace(ENCAPSULATION, out -> out.u24(0)));
    serverRefuses(
        "encapsulation with a context",
        Flow.SERVER,
        WRONG_REQUEST_CONTEXT,
        ILLEGAL_PARAMETER,
        Tamper.replace(ENCAPSULATION, out -> out.opaque8(new byte[1]).opaque16(new byte[1088])));
    serverRefuses(
        "encapsulation cut short",
        Flow.SERVER,
        TRUNCATED_MESSAGE,
        DECODE_ERROR,
        Tamper.replace(ENCAPSULATION, out -> out.u8(0).u16(1088)));
    serverRefuses(
        "message behind the encapsulation",
        Flow.SERVER,
        MESSAGE_SPANS_KEY_CHANGE,
        Alert.UNEXPECTED_MESSAGE,
        Tamper.follow(ENCAPSULATION, Message.empty(FINISHED)));
    serverRefuses(
        "no certificate",
        Flow.MUTUAL,
        CLIENT_CERTIFICATE_REQUIRED,
        CERTIFICATE_REQUIRED,
        certificate(null));
    serverRefuses(
        "empty early certificate",
        Flow.ABBREVIATED_MUTUAL,
        EMPTY_CERTIFICATE,
        DECODE_ERROR,
        certificate(null));
    Credential stranger =
        Credential.ofChain(TestCa.create().issue(KeyAlgorithm.X25519, "client.test").chain());
    for (Flow flow : List.of(Flow.MUTUAL, Flow.ABBREVIATED_MUTUAL)) {
      serverRefuses(
          flow + " signing client",
          flow,
          UNUSABLE_PEER_KEY,
          UNSUPPORTED_CERTIFICATE,
          certificate(Peers.CLIENT.credential()));
      serverRefuses(
          flow + " unknown issuer",
          flow,
          CertificateProblem.UNKNOWN_ISSUER,
          UNKNOWN_CA,
          certificate(stranger));
    }
    serverRefusesHello(
        "early_auth alone",
        Flow.SERVER,
        AuthKemProblem.MISPLACED_EARLY_AUTH,
        ILLEGAL_PARAMETER,
        e -> e.flag(PROFILE.earlyAuth()));
    serverRefusesHello(
        "empty fingerprint",
        Flow.ABBREVIATED,
        LENGTH_OUT_OF_RANGE,
        DECODE_ERROR,
        e -> e.put(PROFILE.storedAuthKey(), new StoredAuthKey(new byte[0], new byte[1])::write));
    serverRefusesHello(
        "short ciphertext",
        Flow.ABBREVIATED,
        invalid,
        ILLEGAL_PARAMETER,
        e ->
            e.put(
                PROFILE.storedAuthKey(),
                StoredAuthKey.of(SERVER_KEY.credential().publicKey(), new byte[1])::write));
    return cases;
  }

  @Test
  void earlyAuthMayNotSurviveARetry() throws TlsException {
    Link link =
        Link.of(Flow.ABBREVIATED.client(), Flow.MUTUAL.server().groups(NamedGroup.SECP256R1));
    link.client.tamper =
        Tamper.clientHello(2, hello -> hello.edit(e -> e.flag(PROFILE.earlyAuth())));
    link.assertServerRefuses(AuthKemProblem.MISPLACED_EARLY_AUTH, ILLEGAL_PARAMETER);
  }

  @Test
  void aLowOrderPublicKeyGetsNoEncapsulation() throws TlsException {
    PublicKeyInfo lowOrder = PublicKeyInfo.of(KeyAlgorithm.X25519, new byte[32]);
    Link.of(
            Flow.SERVER.client().verifier(PeerVerifier.pinnedRawKeys(List.of(lowOrder))),
            Flow.SERVER.server(
                Peers.PROVIDER, Identity.of(Credential.ofRawKey(lowOrder), CLIENT_KEY.key())))
        .assertClientRefuses(UNUSABLE_PEER_KEY, UNSUPPORTED_CERTIFICATE);
  }
}
