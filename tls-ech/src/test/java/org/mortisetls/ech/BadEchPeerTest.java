package org.mortisetls.ech;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;
import static org.mortisetls.api.error.Alert.DECODE_ERROR;
import static org.mortisetls.api.error.Alert.DECRYPT_ERROR;
import static org.mortisetls.api.error.Alert.ILLEGAL_PARAMETER;
import static org.mortisetls.api.error.Alert.UNSUPPORTED_EXTENSION;
import static org.mortisetls.api.error.Malformation.LENGTH_OUT_OF_RANGE;
import static org.mortisetls.api.error.Malformation.TRUNCATED_MESSAGE;
import static org.mortisetls.api.error.Misbehavior.CHANGED_AFTER_RETRY;
import static org.mortisetls.api.error.Misbehavior.UNOFFERED_PSK;
import static org.mortisetls.api.error.Misbehavior.UNSOLICITED_EXTENSION;
import static org.mortisetls.core.internal.spi.ExtensionType.ALPN;
import static org.mortisetls.core.internal.spi.ExtensionType.KEY_SHARE;
import static org.mortisetls.core.internal.spi.ExtensionType.PRE_SHARED_KEY;
import static org.mortisetls.core.internal.spi.ExtensionType.SIGNATURE_ALGORITHMS;
import static org.mortisetls.core.internal.spi.ExtensionType.SUPPORTED_GROUPS;
import static org.mortisetls.core.internal.spi.ExtensionType.SUPPORTED_VERSIONS;
import static org.mortisetls.ech.EchPeers.KEY;
import static org.mortisetls.ech.EchPeers.client;
import static org.mortisetls.ech.EchPeers.server;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.Reason;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.hpke.HpkeSuite;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.internal.handshake.MessageFilter;
import org.mortisetls.core.internal.spi.ClientHello;
import org.mortisetls.core.internal.spi.CodeList;
import org.mortisetls.core.internal.spi.Extensions;
import org.mortisetls.core.internal.spi.WireWriter;
import org.mortisetls.core.internal.wire.ExtensionBodies;
import org.mortisetls.core.session.ExternalPsk;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;
import org.mortisetls.core.testing.Tamper;
import org.mortisetls.hpke.Sender;

/** Each check of RFC 9849, against a peer that fails it. */
class BadEchPeerTest {
  private static final int ECH = OuterExtension.TYPE;

  private final List<DynamicTest> cases = new ArrayList<>();

  /** Sends a plain client's hello as the outer one, around an inner hello of the test's making. */
  private static Link sealing(
      int configId, ServerConfig.Builder server, Function<ClientHello, byte[]> encodedInner)
      throws TlsException {
    EchConfig config = KEY.configs().configs().get(0);
    HpkeSuite suite = config.usableSuite(Peers.PROVIDER).orElseThrow();
    Link link = Link.of(Peers.client(ProtocolVersion.TLS_1_3), server);
    link.client.tamper =
        Tamper.clientHello(
            1,
            outer ->
                assertDoesNotThrow(
                    () -> {
                      Sender sender =
                          config.hpke(suite, Peers.PROVIDER).sender(KEY.privateKey().publicKey());
                      byte[] inner = encodedInner.apply(outer);
                      byte[] aad =
                          OuterExtension.of(
                                  suite, configId, sender.enc(), new byte[inner.length + 16])
                              .addTo(outer)
                              .message()
                              .body();
                      return OuterExtension.of(
                              suite, configId, sender.enc(), sender.seal(aad, inner))
                          .addTo(outer);
                    }));
    return link;
  }

  private static byte[] inner(ClientHello outer, Consumer<Extensions.Builder> edit) {
    return InnerHello.mark(outer).withSessionId(new byte[0]).edit(edit).message().body();
  }

  private void refusesInner(
      String name, Reason reason, Alert alert, Function<ClientHello, byte[]> encodedInner) {
    cases.add(
        dynamicTest(
            name,
            () ->
                sealing(KEY.configs().configs().get(0).id(), server(KEY), encodedInner)
                    .assertServerRefuses(reason, alert)));
  }

  private void refusesReferences(String name, int... types) {
    refusesInner(
        name,
        EchProblem.INVALID_OUTER_EXTENSIONS,
        ILLEGAL_PARAMETER,
        outer ->
            inner(
                outer,
                e ->
                    e.remove(SUPPORTED_GROUPS)
                        .remove(KEY_SHARE)
                        .put(
                            InnerHello.OUTER_EXTENSIONS,
                            ExtensionBodies.shortCodeList(CodeList.of(types)))));
  }

  @TestFactory
  List<DynamicTest> innerHello() {
    Reason invalid = EchProblem.INVALID_INNER_HELLO;
    refusesInner(
        "padding that is not zero",
        invalid,
        ILLEGAL_PARAMETER,
        outer -> WireWriter.encode(out -> out.bytes(inner(outer, e -> {})).u16(1)));
    refusesInner(
        "no marker", invalid, ILLEGAL_PARAMETER, outer -> inner(outer, e -> e.remove(ECH)));
    refusesInner(
        "marker with a body",
        invalid,
        ILLEGAL_PARAMETER,
        outer -> inner(outer, e -> e.put(ECH, new byte[] {1, 0})));
    refusesInner(
        "a session id",
        invalid,
        ILLEGAL_PARAMETER,
        outer -> InnerHello.mark(outer).message().body());
    refusesInner(
        "no versions",
        invalid,
        ILLEGAL_PARAMETER,
        outer -> inner(outer, e -> e.remove(SUPPORTED_VERSIONS)));
    refusesInner(
        "TLS 1.2",
        invalid,
        ILLEGAL_PARAMETER,
        outer ->
            inner(
                outer,
                e ->
                    e.put(
                        SUPPORTED_VERSIONS,
                        ExtensionBodies.shortCodeList(CodeList.of(0x0304, 0x0303)))));
    refusesInner("cut short", TRUNCATED_MESSAGE, DECODE_ERROR, outer -> new byte[10]);
    refusesInner(
        "no references",
        LENGTH_OUT_OF_RANGE,
        DECODE_ERROR,
        outer -> inner(outer, e -> e.put(InnerHello.OUTER_EXTENSIONS, new byte[1])));
    refusesReferences("missing outside", 0x1234);
    refusesReferences("referenced twice", KEY_SHARE, KEY_SHARE);
    refusesReferences("out of order", KEY_SHARE, SUPPORTED_GROUPS);
    refusesReferences("the payload itself", ECH);
    refusesReferences("also inside", SIGNATURE_ALGORITHMS);
    return cases;
  }

  @Test
  void aRandomConfigIdNeedsTrialDecryption() throws TlsException {
    int otherId = KEY.configs().configs().get(0).id() ^ 1;
    for (boolean trial : List.of(false, true)) {
      EchKeys keys = EchKeys.of(EchKey.generate(EchPeers.PUBLIC_NAME), KEY);
      Link link =
          sealing(
              otherId,
              Peers.server().with(trial ? Ech.serverWithTrialDecryption(keys) : Ech.server(keys)),
              outer -> inner(outer, e -> {}));
      link.server.input(link.client.output());
      assertEquals(
          trial ? EchStatus.ACCEPTED : EchStatus.REJECTED,
          Ech.status(link.server.connection.provisionalInfo().orElseThrow()));
    }
  }

  @Test
  void aChangedOuterHelloDoesNotOpen() throws TlsException {
    Link link = Link.of(client(KEY), server(KEY));
    link.client.tamper = Tamper.clientHello(1, outer -> outer.edit(e -> e.flag(0x1234)));
    link.server.input(link.client.output());
    assertEquals(
        EchStatus.REJECTED, Ech.status(link.server.connection.provisionalInfo().orElseThrow()));
  }

  private void refusesOuter(
      String name, int number, Reason reason, Alert alert, Tamper.Edit<ClientHello> misdeed) {
    cases.add(
        dynamicTest(
            name,
            () -> {
              Link link = Link.of(client(KEY), server(KEY).groups(NamedGroup.SECP256R1));
              link.client.tamper = Tamper.clientHello(number, misdeed);
              link.assertServerRefuses(reason, alert);
            }));
  }

  private static Tamper.Edit<ClientHello> extension(UnaryOperator<OuterExtension> edit) {
    return outer -> edit.apply(outer.extensions().require(ECH, OuterExtension::read)).addTo(outer);
  }

  @TestFactory
  List<DynamicTest> outerHello() {
    refusesOuter("inner type", 1, EchProblem.WRONG_ECH_TYPE, ILLEGAL_PARAMETER, InnerHello::mark);
    refusesOuter(
        "unknown type",
        1,
        EchProblem.WRONG_ECH_TYPE,
        ILLEGAL_PARAMETER,
        outer -> outer.edit(e -> e.put(ECH, new byte[] {2})));
    refusesOuter(
        "no payload",
        1,
        LENGTH_OUT_OF_RANGE,
        DECODE_ERROR,
        extension(e -> new OuterExtension(e.suite(), e.configId(), e.enc(), new byte[0])));
    refusesOuter(
        "references outside",
        1,
        EchProblem.INVALID_OUTER_EXTENSIONS,
        ILLEGAL_PARAMETER,
        outer -> outer.edit(e -> e.flag(InnerHello.OUTER_EXTENSIONS)));
    refusesOuter(
        "second without ECH",
        2,
        Misbehavior.MISSING_EXTENSION,
        Alert.MISSING_EXTENSION,
        outer -> outer.edit(e -> e.remove(ECH)));
    refusesOuter(
        "second with a key",
        2,
        CHANGED_AFTER_RETRY,
        ILLEGAL_PARAMETER,
        extension(e -> new OuterExtension(e.suite(), e.configId(), new byte[32], e.payload())));
    refusesOuter(
        "second with another id",
        2,
        CHANGED_AFTER_RETRY,
        ILLEGAL_PARAMETER,
        extension(e -> new OuterExtension(e.suite(), e.configId() ^ 1, e.enc(), e.payload())));
    refusesOuter(
        "second with another suite",
        2,
        CHANGED_AFTER_RETRY,
        ILLEGAL_PARAMETER,
        extension(
            e ->
                new OuterExtension(
                    new EchConfig.SymmetricSuite(1, 3), e.configId(), e.enc(), e.payload())));
    refusesOuter(
        "second forged",
        2,
        EchProblem.SECOND_HELLO_NOT_AUTHENTIC,
        DECRYPT_ERROR,
        extension(
            e ->
                new OuterExtension(
                    e.suite(), e.configId(), e.enc(), Tamper.flipLastBit(e.payload()))));
    return cases;
  }

  private void refusesServer(
      String name, Reason reason, Alert alert, ClientConfig.Builder client, MessageFilter misdeed) {
    cases.add(
        dynamicTest(
            name,
            () ->
                Link.of(client, server(KEY).groups(NamedGroup.SECP256R1).with(misdeed))
                    .assertClientRefuses(reason, alert)));
  }

  @TestFactory
  List<DynamicTest> serversAnswers() {
    EchKey stale = EchKey.generate(EchPeers.PUBLIC_NAME);
    MessageFilter shortSignal =
        Tamper.retryRequest(Tamper.extensions(e -> e.put(ECH, new byte[7])));
    MessageFilter brokenConfigs = Tamper.encryptedExtensions(e -> e.put(ECH, new byte[] {0, 9}));
    refusesServer("short signal", TRUNCATED_MESSAGE, DECODE_ERROR, client(KEY), shortSignal);
    refusesServer(
        "short signal to GREASE",
        TRUNCATED_MESSAGE,
        DECODE_ERROR,
        Peers.client().with(Ech.grease()),
        shortSignal);
    refusesServer(
        "broken retry configs", TRUNCATED_MESSAGE, DECODE_ERROR, client(stale), brokenConfigs);
    refusesServer(
        "broken retry configs to GREASE",
        TRUNCATED_MESSAGE,
        DECODE_ERROR,
        Peers.client().with(Ech.grease()),
        brokenConfigs);
    refusesServer(
        "accepts and then does not",
        CHANGED_AFTER_RETRY,
        ILLEGAL_PARAMETER,
        client(KEY),
        Tamper.serverHello(hello -> hello.withRandomTail(new byte[8])));
    refusesServer(
        "retry configs on acceptance",
        UNSOLICITED_EXTENSION,
        UNSUPPORTED_EXTENSION,
        client(KEY),
        Tamper.encryptedExtensions(e -> e.put(ECH, KEY.configs().encoded())));
    refusesServer(
        "takes the decoy",
        UNOFFERED_PSK,
        ILLEGAL_PARAMETER,
        client(stale).externalPsk(ExternalPsk.of(new byte[1], Secret.wrap(new byte[16]))),
        Tamper.serverHello(Tamper.extensions(e -> e.put(PRE_SHARED_KEY, new byte[2]))));
    refusesServer(
        "answers the inner protocol outside",
        UNSOLICITED_EXTENSION,
        UNSUPPORTED_EXTENSION,
        client(stale).applicationProtocols("h2"),
        Tamper.encryptedExtensions(e -> e.put(ALPN, ExtensionBodies.protocols(List.of("h2")))));
    return cases;
  }
}
