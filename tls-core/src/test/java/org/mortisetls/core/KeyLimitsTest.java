package org.mortisetls.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.api.ProtocolVersion.TLS_1_2;
import static org.mortisetls.api.ProtocolVersion.TLS_1_3;
import static org.mortisetls.core.testing.Peers.client;
import static org.mortisetls.core.testing.Peers.server;

import java.lang.reflect.Field;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.mortisetls.api.AeadAlgorithm;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.handshake.LegacyTls12;
import org.mortisetls.core.internal.record.RecordWriter;
import org.mortisetls.core.testing.Link;

/** When keys change, and how often a peer may ask for that. */
class KeyLimitsTest {
  private static final int LIMIT = 1 << 16;

  /** A KeyUpdate has 5 bytes, a type and a tag. No data record in these tests is that short. */
  private static long keyUpdates(Link.End end) {
    return end.sent.stream().filter(record -> record.length == 5 + 5 + 1 + 16).count();
  }

  /** The real limits are many gigabytes away. */
  private static long usageLeft(Link.End end) throws ReflectiveOperationException {
    Field usageLeft = RecordWriter.class.getDeclaredField("usageLeft");
    usageLeft.setAccessible(true);
    return usageLeft.getLong(end.connection.transport.writer());
  }

  @Test
  void everyTls13KeyChangesWellBeforeTheLimitOfSunJsse() throws Exception {
    for (CipherSuite suite : client(TLS_1_3).build().cipherSuites()) {
      assertEquals(
          1L << 36, usageLeft(Link.of(client().cipherSuites(suite), server()).pump().client));
    }
  }

  @Test
  void aTls12KeyLastsUntilItsCiphersLimitUnlessThatIsGivenUp() throws Exception {
    assertEquals(
        1L << 38, (double) usageLeft(Link.of(client(TLS_1_2), server()).pump().client), 100);
    assertTrue(
        usageLeft(
                Link.of(client(TLS_1_2).dangerousAllow(LegacyTls12.KEY_USE_BEYOND_LIMIT), server())
                    .pump()
                    .client)
            > 1L << 62);
  }

  @Test
  void theSenderKeepsToAConfiguredLimit() throws TlsException {
    Link link =
        Link.of(client().updateKeysAfter(AeadAlgorithm.AES_128_GCM, LIMIT), server()).pump();
    link.assertDelivers(link.client, new byte[10 * LIMIT]);
    assertEquals(13, keyUpdates(link.client));
  }

  @Test
  void theReceiverAsksOnceForEachWornKey() throws TlsException {
    Link link =
        Link.of(client(), server().updateKeysAfter(AeadAlgorithm.AES_128_GCM, LIMIT)).pump();
    for (int round = 1; round <= 3; round++) {
      link.assertDelivers(link.client, new byte[4 * LIMIT]);
      assertEquals(round, keyUpdates(link.pump().server));
    }
    assertEquals(2, keyUpdates(link.client));
  }

  @Test
  void aLimitBelowTwoRecordsIsRefused() {
    assertThrows(
        ConfigException.class, () -> client().updateKeysAfter(AeadAlgorithm.AES_128_GCM, 32767));
  }

  private static Link update(Link link, int times) throws TlsException {
    for (int i = 0; i < times; i++) {
      link.client.connection.updateKeys();
    }
    return link.pump();
  }

  @Test
  void eachRecordOfOursEarnsThePeerAnUpdate() throws TlsException {
    Link link = Link.of(client(), server()).pump();
    for (int i = 0; i < 100; i++) {
      link.assertDelivers(link.server, new byte[1]);
    }
    assertEquals(Optional.empty(), update(link, 132).server.connection.failure());
    update(link, 1).assertServerRefuses(Misbehavior.TOO_MANY_KEY_UPDATES, Alert.UNEXPECTED_MESSAGE);
  }

  @Test
  void theBudgetCanBeRaised() throws TlsException {
    Link link = Link.of(client(), server().maxKeyUpdatesWithoutData(200)).pump();
    assertEquals(Optional.empty(), update(link, 200).server.connection.failure());
    update(link, 1).assertServerRefuses(Misbehavior.TOO_MANY_KEY_UPDATES, Alert.UNEXPECTED_MESSAGE);
  }
}
