package org.mortisetls.core;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import java.io.ByteArrayOutputStream;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.CertificateProblem;
import org.mortisetls.api.error.Malformation;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.spi.ClientHello;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.WireWriter;
import org.mortisetls.core.quic.EncryptionLevel;
import org.mortisetls.core.quic.QuicEvent;
import org.mortisetls.core.quic.QuicOptions;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;
import org.mortisetls.core.trust.ChainVerifier;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.core.trust.KeyUse;
import org.mortisetls.core.trust.PeerClaim;
import org.mortisetls.core.trust.PeerVerifier;
import org.mortisetls.core.trust.ServerName;
import org.mortisetls.fixtures.TestCa;

/** Counts allocated bytes, which unlike time do not depend on the machine. */
class AllocationTest {
  private static final int LARGEST = 128 * 1024;
  private static final int UNKNOWN_EXTENSION = 0x7777;
  private static final ServerConfig SERVER = Peers.server().groups(NamedGroup.X25519).build();
  private static final ClientConfig CLIENT = Peers.client().groups(NamedGroup.X25519).build();

  /** How the bytes of a handshake message reach a server. */
  enum Delivery {
    RECORDS_OF_ONE_BYTE,
    READS_OF_ONE_BYTE,
    QUIC_FRAMES_OF_ONE_BYTE
  }

  private static long allocatedBy(Executable work) {
    ThreadMXBean threads = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
    long before = threads.getCurrentThreadAllocatedBytes();
    assertDoesNotThrow(work);
    return threads.getCurrentThreadAllocatedBytes() - before;
  }

  /** Copying what is held for each new byte would make four times the size cost 16 times. */
  @ParameterizedTest
  @EnumSource(Delivery.class)
  void costIsLinearInTheSizeOfAMessage(Delivery delivery) throws TlsException {
    costOfHello(delivery, 1000); // Loads the classes.
    long small = costOfHello(delivery, 15_000);
    long large = costOfHello(delivery, 60_000);
    assertTrue(large > 60_000, "the count misses the message itself");
    assertTrue(large < 8 * small, small + " bytes grew to " + large);
    assertTrue(large < 500 * 60_000, large + " bytes");
  }

  private static long costOfHello(Delivery delivery, int padding) throws TlsException {
    return switch (delivery) {
      case RECORDS_OF_ONE_BYTE -> costOverRecords(padding, 1);
      case READS_OF_ONE_BYTE -> costOverRecords(padding, 1024);
      case QUIC_FRAMES_OF_ONE_BYTE -> costOverQuic(padding);
    };
  }

  private static byte[] padded(byte[] hello, int padding) throws TlsException {
    return ClientHello.parse(Message.wrap(hello))
        .edit(extensions -> extensions.put(UNKNOWN_EXTENSION, new byte[padding]))
        .message()
        .encoded();
  }

  private static long costOverRecords(int padding, int recordSize) throws TlsException {
    byte[] record = new Link.End(CLIENT.newConnection(Peers.NAME)).output();
    byte[] hello = padded(Arrays.copyOfRange(record, 5, record.length), padding);
    ByteArrayOutputStream wire = new ByteArrayOutputStream();
    for (int start = 0; start < hello.length; start += recordSize) {
      wire.writeBytes(
          Link.record(
              22, Arrays.copyOfRange(hello, start, Math.min(hello.length, start + recordSize))));
    }
    ByteBuffer network = ByteBuffer.wrap(wire.toByteArray());
    ByteBuffer plaintext = ByteBuffer.allocate(0);
    ServerConnection server = SERVER.newConnection();
    return costOfBytes(network, server, () -> server.receive(network, plaintext));
  }

  private static long costOverQuic(int padding) throws TlsException {
    QuicOptions options = QuicOptions.of(new byte[1]);
    QuicConnection client =
        CLIENT.toBuilder()
            .applicationProtocols("h3")
            .build()
            .newQuicConnection(Peers.NAME, options);
    ByteBuffer sent = ((QuicEvent.Send) client.poll().orElseThrow()).data();
    byte[] hello = new byte[sent.remaining()];
    sent.get(hello);
    ByteBuffer frames = ByteBuffer.wrap(padded(hello, padding));
    QuicConnection server =
        SERVER.toBuilder().applicationProtocols("h3").build().newQuicConnection(options);
    return costOfBytes(frames, server, () -> server.receive(EncryptionLevel.INITIAL, frames));
  }

  /**
   * Uncovers {@code input} byte by byte. The last one, which starts the handshake, is not counted.
   */
  private static long costOfBytes(ByteBuffer input, Endpoint server, Executable receive) {
    long cost =
        allocatedBy(
            () -> {
              for (int limit = 1; limit < input.capacity(); limit++) {
                input.limit(limit);
                receive.execute();
              }
            });
    input.limit(input.capacity());
    assertDoesNotThrow(receive);
    assertEquals(ProtocolVersion.TLS_1_3, server.provisionalInfo().orElseThrow().version());
    return cost;
  }

  @ParameterizedTest
  @ValueSource(ints = {LARGEST + 1, 0xff_ffff})
  void anOversizedMessageIsRefusedAtItsHeader(int announced) throws TlsException {
    for (int round = 0; round < 2; round++) { // The first loads the classes.
      for (TlsConnection end : List.of(SERVER.newConnection(), CLIENT.newConnection(Peers.NAME))) {
        Link.End judge = new Link.End(end);
        judge.output();
        long cost = allocatedBy(() -> judge.input(header(announced)));
        assertEquals(Malformation.MESSAGE_TOO_LARGE, judge.failure().reason());
        assertArrayEquals(
            Link.record(21, (byte) 2, (byte) Alert.ILLEGAL_PARAMETER.code()), judge.output());
        assertTrue(round == 0 || cost < LARGEST / 4, cost + " bytes");
      }
    }
  }

  @Test
  void theLargestMessageCostsNothingUntilItArrives() {
    new Link.End(SERVER.newConnection()).input(header(LARGEST)); // Loads the classes.
    Link.End server = new Link.End(SERVER.newConnection());
    long cost = allocatedBy(() -> server.input(header(LARGEST)));
    assertEquals(Optional.empty(), server.connection.failure());
    assertTrue(cost < LARGEST / 4, cost + " bytes");
  }

  @Test
  void theNamesOfAnUntrustedCertificateAreNotRead() {
    String[] addresses =
        IntStream.range(1, 1000).mapToObj(i -> "2001:db8::" + i).toArray(String[]::new);
    PeerVerifier verifier = ChainVerifier.of(Peers.ROOTS);
    PeerClaim claim =
        PeerClaim.ofServer(
            ServerName.of(Peers.NAME),
            Credential.ofChain(
                TestCa.selfSigned(KeyAlgorithm.P_256).names(addresses).issue().chain()),
            KeyUse.DIGITAL_SIGNATURE,
            Instant.now(),
            Peers.PROVIDER);
    Executable refuse =
        () ->
            assertEquals(
                CertificateProblem.UNKNOWN_ISSUER,
                assertThrows(TlsException.class, () -> verifier.verify(claim)).reason());
    allocatedBy(refuse); // Loads the classes.
    long cost = allocatedBy(refuse);
    assertTrue(cost < 200L * addresses.length, cost + " bytes");
  }

  private static byte[] header(int announced) {
    return Link.record(22, WireWriter.encode(out -> out.u8(1).u24(announced)));
  }
}
