package org.mortisetls.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.api.ProtocolVersion.TLS_1_2;
import static org.mortisetls.core.testing.Peers.client;
import static org.mortisetls.core.testing.Peers.server;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.Malformation;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.session.ClientSessionCache;
import org.mortisetls.core.session.ServerSessionStore;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Tamper;

/** A TLS 1.2 session does not outlive a fatal alert (RFC 5246 section 7.2.2). */
class EvictionTest {
  private final ClientSessionCache cache = new ClientSessionCache(1);
  private final ClientConfig client = client(TLS_1_2).sessionStore(cache).build();
  private final ServerConfig stateless = server().build();
  private final ServerConfig stateful =
      server().sessionStore(ServerSessionStore.inMemory(9)).build();

  private Link connect(ServerConfig server, boolean resumed) throws TlsException {
    if (resumed) {
      Link.of(client, server).connect();
    }
    Link link = Link.of(client, server).connect();
    assertEquals(resumed, link.serverInfo().isResumed());
    return link;
  }

  private boolean resumes(ServerConfig server) throws TlsException {
    return Link.of(client, server).connect().serverInfo().isResumed();
  }

  private static void refuseARecord(Link link, Link.End judge) throws TlsException {
    judge.received.reset();
    judge.input(Tamper.flipLastBit(link.peerOf(judge).output(ByteBuffer.allocate(5))));
    link.assertRefuses(judge, Malformation.RECORD_NOT_AUTHENTIC, Alert.BAD_RECORD_MAC);
  }

  @ParameterizedTest
  @CsvSource({"false,false", "false,true", "true,false", "true,true"})
  void aClientDropsItsTicket(boolean resumed, boolean sendsAlert) throws TlsException {
    Link link = connect(stateless, resumed);
    refuseARecord(link, sendsAlert ? link.client : link.server);
    assertFalse(resumes(stateless));
  }

  @ParameterizedTest
  @CsvSource({"false,false", "false,true", "true,false", "true,true"})
  void aServerDropsItsStoredSession(boolean resumed, boolean sendsAlert) throws IOException {
    Link link = connect(stateful, resumed);
    Secret remembered = cache.export(Instant.EPOCH);
    refuseARecord(link, sendsAlert ? link.server : link.client);
    cache.restore(remembered);
    assertFalse(resumes(stateful));
  }

  /** RFC 5246 section 7.2.1. */
  @Test
  void aTransportThatJustEndsKeepsTheSession() throws TlsException {
    Link link = connect(stateful, false);
    assertThrows(TlsException.class, link.client.connection::endOfInput);
    assertThrows(TlsException.class, link.server.connection::endOfInput);
    assertTrue(resumes(stateful));
  }
}
