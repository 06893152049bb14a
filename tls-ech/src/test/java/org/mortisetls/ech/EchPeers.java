package org.mortisetls.ech;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import java.util.Arrays;
import java.util.List;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.AlertReceivedException;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.internal.spi.ClientHello;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;
import org.mortisetls.hpke.Hpke;
import org.mortisetls.hpke.HpkePrivateKey;
import org.mortisetls.hpke.ReceiverKey;

/** A server with a public name and a hidden one. */
final class EchPeers {
  static final String PUBLIC_NAME = "public.example";
  static final Identity FRONT = Peers.identity(KeyAlgorithm.P_256, PUBLIC_NAME);
  static final EchKey KEY = EchKey.generate(PUBLIC_NAME);

  private EchPeers() {}

  static ClientConfig.Builder client(EchKey key) {
    return Peers.client().with(Ech.client(key.configs()));
  }

  static ServerConfig.Builder plainServer() {
    return Peers.server().identity(FRONT);
  }

  static ServerConfig.Builder server(EchKey... keys) {
    return plainServer().with(Ech.server(EchKeys.of(keys)));
  }

  static EchKey keyWithId(int id) {
    HpkePrivateKey key = Hpke.create().generateKey();
    return withId(key, id);
  }

  static EchKey withId(ReceiverKey key, int id) {
    return EchKey.of(
        key,
        EchConfigList.of(
            List.of(
                EchConfig.of(
                    id,
                    key.publicKey(),
                    List.of(new EchConfig.SymmetricSuite(1, 1)),
                    PUBLIC_NAME,
                    64))));
  }

  static Link assertAccepted(Link link) throws TlsException {
    link.connect();
    assertEquals(EchStatus.ACCEPTED, Ech.status(link.clientInfo()));
    assertEquals(EchStatus.ACCEPTED, Ech.status(link.serverInfo()));
    return link;
  }

  static EchRejectedException assertRejected(Link link) throws TlsException {
    EchRejectedException rejection =
        assertInstanceOf(
            EchRejectedException.class,
            link.assertClientRefuses(EchProblem.ECH_REJECTED, Alert.ECH_REQUIRED));
    assertEquals(
        Alert.ECH_REQUIRED,
        assertInstanceOf(AlertReceivedException.class, link.server.failure()).alert());
    assertFalse(link.client.connection.isEstablished());
    return rejection;
  }

  static ClientHello outerHello(Link link, int number) throws TlsException {
    byte[] record =
        link.client.sent.stream().filter(sent -> sent[0] == 22).toList().get(number - 1);
    return ClientHello.parse(Message.wrap(Arrays.copyOfRange(record, 5, record.length)));
  }
}
