package org.mortisetls.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.mortisetls.api.ProtocolVersion.TLS_1_2;
import static org.mortisetls.core.testing.Peers.client;
import static org.mortisetls.core.testing.Peers.server;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.MessageType;
import org.mortisetls.core.internal.spi.WireWriter;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Tamper;

/** A message that ends its sender's flight must end its record too (RFC 8446 section 5.1). */
class MessageBoundaryTest {
  private static final Message EXTRA = Message.empty(MessageType.FINISHED);

  private static ServerConfig.Builder retrying() {
    return server().groups(NamedGroup.SECP256R1);
  }

  private static byte[] withExtra(byte[] record) {
    return Link.record(
        22,
        WireWriter.encode(
            out -> out.bytes(Arrays.copyOfRange(record, 5, record.length)).bytes(EXTRA.encoded())));
  }

  @ParameterizedTest
  @EnumSource
  void afterTheFirstClientHello(ProtocolVersion version) throws TlsException {
    Link link = Link.of(client(version), retrying());
    link.server.input(withExtra(link.client.output()));
    link.assertServerRefuses(Misbehavior.MESSAGE_SPANS_KEY_CHANGE, Alert.UNEXPECTED_MESSAGE);
    assertEquals(1, link.server.sent.size(), "the hello was answered");
  }

  @Test
  void afterTheSecondClientHello() throws TlsException {
    Link link =
        Link.of(client().middleboxCompatibility(false), retrying().middleboxCompatibility(false));
    link.server.input(link.client.output());
    link.client.input(link.server.output());
    link.server.input(withExtra(link.client.output()));
    link.assertServerRefuses(Misbehavior.MESSAGE_SPANS_KEY_CHANGE, Alert.UNEXPECTED_MESSAGE);
    assertEquals(2, link.server.sent.size(), "the second hello was answered");
  }

  @Test
  void afterAHelloRetryRequest() throws TlsException {
    Link.of(client(), retrying().with(Tamper.follow(MessageType.SERVER_HELLO, EXTRA)))
        .assertClientRefuses(Misbehavior.MESSAGE_SPANS_KEY_CHANGE, Alert.UNEXPECTED_MESSAGE);
  }

  @Test
  void afterServerHelloDone() throws TlsException {
    Link.of(client(TLS_1_2), server().with(Tamper.follow(MessageType.SERVER_HELLO_DONE, EXTRA)))
        .assertClientRefuses(Misbehavior.MESSAGE_SPANS_KEY_CHANGE, Alert.UNEXPECTED_MESSAGE);
  }
}
