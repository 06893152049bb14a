package org.mortisetls.authkem;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.handshake.KeyLog;
import org.mortisetls.core.internal.record.RecordReader;
import org.mortisetls.core.internal.record.RecordWriter;
import org.mortisetls.core.internal.record.Records;
import org.mortisetls.core.internal.record.Tls13Cipher;
import org.mortisetls.core.internal.schedule.Epoch;
import org.mortisetls.core.internal.schedule.Suite;
import org.mortisetls.core.internal.schedule.TrafficSecret;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.wire.MessageAssembler;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;
import org.mortisetls.core.testing.Tamper;

/**
 * Changes, repeats, drops and reorders each handshake message of each flow on the path. The
 * attacker is given the handshake traffic secrets, so that the record layer notices nothing.
 */
class DamagedHandshakeTest {
  private static final Suite SUITE = new Suite(CipherSuite.TLS_AES_128_GCM_SHA256, Peers.PROVIDER);

  private enum Damage {
    NONE,
    CHANGED,
    REPEATED,
    DROPPED,
    PUT_AFTER_THE_NEXT
  }

  /** The records under one secret, opened and sealed again. */
  private static final class Tap {
    final RecordReader reader = new RecordReader();
    final RecordWriter writer = new RecordWriter();

    Tap(Secret secret) {
      reader.use(new Tls13Cipher(new TrafficSecret(SUITE, Epoch.HANDSHAKE, secret)));
      writer.use(new Tls13Cipher(new TrafficSecret(SUITE, Epoch.HANDSHAKE, secret)));
    }

    Optional<ByteBuffer> openHandshake(byte[] record) {
      ByteBuffer wire = ByteBuffer.wrap(record);
      try {
        assertTrue(reader.hasRecord(wire));
        reader.peek(wire, null);
      } catch (TlsException anotherKey) {
        return Optional.empty();
      }
      reader.consume(wire);
      return Optional.of(reader.content().slice(reader.offset(), reader.length()))
          .filter(content -> reader.type() == Records.HANDSHAKE);
    }
  }

  private static final class Attacker {
    final List<Tap> taps = new ArrayList<>();
    final List<Message> seen = new ArrayList<>();
    final List<Message> held = new ArrayList<>();
    final Link link;
    final Link.End victim;
    final int target;
    final Damage damage;

    Attacker(Flow flow, boolean onClientsMessages, int target, Damage damage) throws TlsException {
      KeyLog log =
          (label, random, secret) -> {
            if (label.contains("HANDSHAKE")) {
              taps.add(new Tap(secret));
            }
          };
      link = Link.of(flow.client().keyLog(log), flow.server().keyLog(log).noResumption());
      victim = onClientsMessages ? link.server : link.client;
      link.peerOf(victim).tamper = this::relay;
      this.target = target;
      this.damage = damage;
    }

    byte[] relay(byte[] record) {
      if (record[0] == Records.HANDSHAKE) {
        return rewrite(ByteBuffer.wrap(record).position(5).slice(), new RecordWriter());
      }
      for (Tap tap : record[0] == Records.APPLICATION_DATA ? taps : List.<Tap>of()) {
        Optional<ByteBuffer> content = tap.openHandshake(record);
        if (content.isPresent()) {
          return rewrite(content.get(), tap.writer);
        }
      }
      return record;
    }

    private byte[] rewrite(ByteBuffer content, RecordWriter writer) {
      MessageAssembler messages = new MessageAssembler();
      messages.append(content, 0, content.limit());
      while (!messages.isEmpty()) {
        replace(assertDoesNotThrow(messages::next)).forEach(writer::queue);
      }
      ByteBuffer wire = ByteBuffer.allocate(1 << 16);
      writer.flush(wire);
      return Arrays.copyOf(wire.array(), wire.position());
    }

    private List<Message> replace(Message message) {
      seen.add(message);
      List<Message> released = Stream.concat(Stream.of(message), held.stream()).toList();
      held.clear();
      return switch (seen.size() - 1 == target ? damage : Damage.NONE) {
        case NONE -> released;
        case CHANGED -> List.of(Message.wrap(Tamper.flipLastBit(message.encoded())));
        case REPEATED -> List.of(message, message);
        case DROPPED -> List.of();
        case PUT_AFTER_THE_NEXT -> {
          held.add(message);
          yield List.of();
        }
      };
    }
  }

  @TestFactory
  List<DynamicTest> anyDamageEndsInAnAlert() throws TlsException {
    List<DynamicTest> cases = new ArrayList<>();
    for (Flow flow : Flow.values()) {
      for (boolean onClients : List.of(true, false)) {
        Attacker observer = new Attacker(flow, onClients, 0, Damage.NONE);
        Set<Integer> flightEnds = new HashSet<>();
        for (int round = 0; round < 4; round++) {
          observer.link.server.input(observer.link.client.output());
          observer.link.client.input(observer.link.server.output());
          flightEnds.add(observer.seen.size() - 1);
        }
        flow.assertRuns(observer.link);
        assertEquals("Finished", observer.seen.get(observer.seen.size() - 1).toString());
        for (int number = 0; number < observer.seen.size(); number++) {
          for (Damage damage : EnumSet.range(Damage.CHANGED, Damage.PUT_AFTER_THE_NEXT)) {
            int target = number;
            boolean silent =
                flightEnds.contains(target)
                    && (damage == Damage.DROPPED || damage == Damage.PUT_AFTER_THE_NEXT);
            String name =
                flow
                    + (onClients ? " client's " : " server's ")
                    + observer.seen.get(target)
                    + " "
                    + damage;
            cases.add(
                dynamicTest(
                    name,
                    () -> check(new Attacker(flow, onClients, target, damage), silent, name)));
          }
        }
      }
    }
    return cases;
  }

  /**
   * If a flight just stops short, no protocol can tell that from a slow peer: a timeout ends it.
   */
  private static void check(Attacker attacker, boolean silent, String name) throws TlsException {
    Link link = BadAuthKemPeerTest.runEagerly(attacker.link);
    assertFalse(attacker.victim.connection.isEstablished(), name);
    assertEquals(0, attacker.victim.received.size(), name);
    boolean alerted =
        Stream.of(link.client, link.server)
            .flatMap(end -> end.connection.failure().stream())
            .anyMatch(failure -> failure.reason().alert().isPresent());
    assertTrue(alerted || silent, name);
  }
}
