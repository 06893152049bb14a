package org.mortisetls.core;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.api.ProtocolVersion.TLS_1_2;
import static org.mortisetls.core.testing.Peers.client;
import static org.mortisetls.core.testing.Peers.server;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.error.Malformation;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.handshake.MessageFilter;
import org.mortisetls.core.internal.spi.ExtensionType;
import org.mortisetls.core.internal.spi.Extensions;
import org.mortisetls.core.internal.spi.MessageType;
import org.mortisetls.core.internal.spi.WireReader;
import org.mortisetls.core.internal.wire.TicketRequest;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Tamper;

/** RFC 9149. */
class TicketRequestTest {
  private int tickets;
  private Optional<Integer> hint = Optional.empty();

  private ServerConfig counting(ServerConfig.Builder server) {
    MessageFilter counter =
        message -> {
          tickets += message.is(MessageType.NEW_SESSION_TICKET) ? 1 : 0;
          if (message.is(MessageType.ENCRYPTED_EXTENSIONS)) {
            hint =
                assertDoesNotThrow(
                    () ->
                        Extensions.read(message.expect(MessageType.ENCRYPTED_EXTENSIONS))
                            .parse(ExtensionType.TICKET_REQUEST, WireReader::u8));
          }
          return List.of(message);
        };
    return server.with(counter).build();
  }

  private Link assertSends(int count, boolean hinted, ClientConfig client, ServerConfig server)
      throws TlsException {
    tickets = 0;
    Link link = Link.of(client, server).connect();
    assertEquals(count, tickets);
    assertEquals(hinted ? Optional.of(count) : Optional.empty(), hint);
    return link;
  }

  @Test
  void theClientGetsWhatItAsksForUpToTheServersLimit() throws TlsException {
    ServerConfig server = counting(server().grantTicketRequests(6));
    ClientConfig client = client().requestTickets(5, 3).keyShares().build();
    Link first = assertSends(5, true, client, server);
    assertArrayEquals(
        new byte[] {5, 3}, first.firstHello().extensions().require(58, WireReader::rest));
    assertTrue(assertSends(3, true, client, server).clientInfo().isResumed());
    assertSends(6, true, client().requestTickets(16, 0).build(), server);
    assertSends(0, true, client().requestTickets(0, 0).build(), server);
    assertSends(2, false, client().build(), server);
  }

  @Test
  void aServerIgnoresItByDefaultAndPromisesNoneThatItCannotIssue() throws TlsException {
    assertSends(2, false, client().requestTickets(5, 3).build(), counting(server()));
    assertSends(
        0,
        true,
        client().requestTickets(5, 3).build(),
        counting(server().noResumption().grantTicketRequests(6)));
    assertThrows(ConfigException.class, () -> client().noResumption().requestTickets(1, 1).build());
  }

  @Test
  void theServerRefusesAMalformedOrChangedRequest() throws TlsException {
    Link.of(
            client()
                .with(
                    Tamper.ownHello(
                        hello ->
                            hello.edit(
                                e -> e.put(ExtensionType.TICKET_REQUEST, out -> out.u24(1))))),
            server().grantTicketRequests(4))
        .assertServerRefuses(Malformation.TRAILING_BYTES, Alert.DECODE_ERROR);
    Link link = Link.of(client().requestTickets(1, 1).keyShares(), server().grantTicketRequests(4));
    link.client.tamper =
        Tamper.clientHello(
            2,
            hello ->
                hello.edit(
                    e -> e.put(ExtensionType.TICKET_REQUEST, new TicketRequest(4, 1)::write)));
    link.assertServerRefuses(Misbehavior.CHANGED_AFTER_RETRY, Alert.ILLEGAL_PARAMETER);
  }

  @Test
  void theClientRefusesAHintThatIsUnaskedMalformedOrMisplaced() throws TlsException {
    Consumer<Extensions.Builder> one = e -> e.put(ExtensionType.TICKET_REQUEST, out -> out.u8(1));
    Link.of(client(), server().with(Tamper.encryptedExtensions(one)))
        .assertClientRefuses(Misbehavior.UNSOLICITED_EXTENSION, Alert.UNSUPPORTED_EXTENSION);
    Link.of(
            client().requestTickets(1, 1),
            server()
                .with(
                    Tamper.encryptedExtensions(
                        e -> e.put(ExtensionType.TICKET_REQUEST, out -> out.u16(1)))))
        .assertClientRefuses(Malformation.TRAILING_BYTES, Alert.DECODE_ERROR);
    Link.of(
            client().requestTickets(1, 1),
            server().with(Tamper.serverHello(Tamper.extensions(one))))
        .assertClientRefuses(Misbehavior.MISPLACED_EXTENSION, Alert.ILLEGAL_PARAMETER);
    // Under TLS 1.2 it is an answer to nothing (RFC 5246 section 7.4.1.4).
    Link.of(
            client().requestTickets(1, 1),
            server().versions(TLS_1_2).with(Tamper.serverHello(Tamper.extensions(one))))
        .assertClientRefuses(Misbehavior.UNSOLICITED_EXTENSION, Alert.UNSUPPORTED_EXTENSION);
    Link.of(
            client().requestTickets(1, 1).keyShares(),
            server().with(Tamper.retryRequest(Tamper.extensions(one))))
        .assertClientRefuses(Misbehavior.MISPLACED_EXTENSION, Alert.ILLEGAL_PARAMETER);
  }
}
