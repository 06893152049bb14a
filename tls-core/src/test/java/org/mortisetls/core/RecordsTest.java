package org.mortisetls.core;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.api.ProtocolVersion.TLS_1_3;
import static org.mortisetls.core.testing.Peers.client;
import static org.mortisetls.core.testing.Peers.server;

import java.lang.management.ManagementFactory;
import java.lang.reflect.Field;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mortisetls.api.AeadAlgorithm;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.HashAlgorithm;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.crypto.Aead;
import org.mortisetls.api.crypto.AeadKey;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.Digest;
import org.mortisetls.api.crypto.HashFunction;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.error.Interruption;
import org.mortisetls.api.error.LocalFailure;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.handshake.ExtractedKeys;
import org.mortisetls.core.handshake.ReceiveStatus;
import org.mortisetls.core.handshake.RecordKeys;
import org.mortisetls.core.internal.record.RecordWriter;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;

/** Data on an established connection: buffers, sizes, key updates and closing. */
class RecordsTest {
  private static byte[] randomBytes(int length) {
    byte[] bytes = new byte[length];
    new Random(length).nextBytes(bytes);
    return bytes;
  }

  @Property(tries = 40, seed = "8446")
  void bytesMayBeCutAnywhere(
      @ForAll ProtocolVersion version,
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 3000) int largestCut,
      @ForAll @IntRange(min = 64, max = 17000) int largestRecord,
      @ForAll boolean direct)
      throws TlsException {
    Random cuts = new Random(seed);
    TlsConnection[] ends = {
      client(version)
          .identity(Peers.CLIENT)
          .maxRecordSize(largestRecord)
          .build()
          .newConnection(Peers.NAME),
      server()
          .requireClientCertificate(Peers.ROOTS)
          .groups(NamedGroup.SECP256R1)
          .maxRecordSize(largestRecord)
          .build()
          .newConnection()
    };
    IntFunction<ByteBuffer> allocate =
        size ->
            (direct
                    ? ByteBuffer.allocateDirect(size)
                    : ByteBuffer.allocate(size + 7).slice(7, size))
                .order(ByteOrder.LITTLE_ENDIAN);
    byte[] data = randomBytes(20_000);
    ByteBuffer[] unsent = {ByteBuffer.wrap(data).asReadOnlyBuffer(), ByteBuffer.wrap(data)};
    ByteBuffer[] wire = {allocate.apply(1 << 17).limit(0), allocate.apply(1 << 17).limit(0)};
    ByteBuffer[] delivered = {allocate.apply(data.length), allocate.apply(data.length)};
    int[] written = new int[2];
    for (int step = 0;
        step < 500_000 && !(ends[0].isInputClosed() && ends[1].isInputClosed());
        step++) {
      int from = step % 2;
      ByteBuffer space = wire[from].duplicate().clear().position(written[from]);
      ends[from].send(unsent[from], space);
      if (!unsent[from].hasRemaining()) {
        ends[from].closeOutput();
      }
      written[from] = space.position();
      wire[from].limit(Math.min(written[from], wire[from].limit() + 1 + cuts.nextInt(largestCut)));
      ends[1 - from].receive(wire[from], delivered[from]);
    }
    assertEquals(ByteBuffer.wrap(data), delivered[0].flip());
    assertEquals(ByteBuffer.wrap(data), delivered[1].flip());
    assertTrue(ends[0].isInputClosed() && ends[1].isInputClosed());
  }

  @ParameterizedTest
  @EnumSource
  void aRecordThatDoesNotFitIsLeftAlone(ProtocolVersion version) throws TlsException {
    Link link =
        Link.of(
                client(version)
                    .cipherSuites(
                        CipherSuite.TLS_CHACHA20_POLY1305_SHA256,
                        CipherSuite.TLS_ECDHE_ECDSA_WITH_CHACHA20_POLY1305_SHA256),
                server())
            .connect();
    ByteBuffer network = ByteBuffer.wrap(link.client.output(ByteBuffer.wrap(randomBytes(100))));
    assertEquals(
        ReceiveStatus.NEED_ROOM, link.server.connection.receive(network, ByteBuffer.allocate(99)));
    assertEquals(0, network.position());
    ByteBuffer exact = ByteBuffer.allocate(100);
    assertEquals(ReceiveStatus.PROGRESS, link.server.connection.receive(network, exact));
    assertArrayEquals(randomBytes(100), exact.array());
  }

  @Test
  void buffersAreGatheredIntoOneRecord() throws TlsException {
    Link link = Link.of(client(), server()).pump();
    ByteBuffer[] parts =
        Stream.of("x", "ab", "", "cd", "y").map(US_ASCII::encode).toArray(ByteBuffer[]::new);
    ByteBuffer network = ByteBuffer.allocate(100);
    link.client.connection.send(parts, 1, 3, network);
    assertEquals(5 + 4 + 1 + 16, network.position());
    link.server.input(Arrays.copyOf(network.array(), network.position()));
    assertEquals("abcd", link.server.received.toString(US_ASCII));
  }

  @ParameterizedTest
  @EnumSource
  void recordsStayWithinBothSidesLimits(ProtocolVersion version) throws TlsException {
    Link link =
        Link.of(client(version).maxRecordSize(200).recordSizeLimit(100), server()).connect();
    link.server.sent.clear();
    link.assertDelivers(link.client, randomBytes(5000));
    link.assertDelivers(link.server, randomBytes(5000));
    assertEquals(
        200, link.client.sent.stream().mapToInt(record -> record.length).max().orElseThrow());
    assertEquals(5 + 100 + (version == TLS_1_3 ? 16 : 24), link.server.sent.get(0).length);
  }

  @Test
  void paddingHidesLengths() throws TlsException {
    Link link = Link.of(client().padRecordsTo(256), server()).connect();
    link.client.sent.clear();
    for (int length : new int[] {1, 255, 256, 16384}) {
      link.assertDelivers(link.client, randomBytes(length));
    }
    assertEquals(
        List.of(256, 256, 512, 16385),
        link.client.sent.stream().map(record -> record.length - 21).toList());
  }

  @Test
  void aRequestedKeyUpdateIsAnsweredOnceBeforeTheNextData() throws TlsException {
    Link link = Link.of(client(), server()).connect();
    link.client.connection.updateKeys();
    link.client.connection.updateKeys();
    link.server.sent.clear();
    link.connect();
    assertEquals(2, link.server.sent.size());
    for (int i = 0; i < 50; i++) { // Answers to our own requests are no flood.
      link.client.connection.updateKeys();
      link.assertDelivers(link.client, new byte[1]);
      link.server.connection.updateKeys();
      link.pump();
    }
    assertEquals(Optional.empty(), link.client.connection.failure());
  }

  @Test
  void aPeerThatOnlyListensMayKeepUpdatingKeys() throws TlsException {
    Link link = Link.of(client(), server()).connect();
    for (int i = 0; i < 50; i++) {
      link.client.connection.updateKeys();
      link.pump().assertDelivers(link.server, new byte[1]);
    }
  }

  @ParameterizedTest
  @EnumSource
  void aWipeDuringADerivationYieldsNoKey(ProtocolVersion version) throws TlsException {
    HashFunction real = Peers.PROVIDER.hash(HashAlgorithm.SHA_256).orElseThrow();
    AtomicReference<Runnable> meanwhile = new AtomicReference<>(() -> {});
    HashFunction interrupted =
        new HashFunction() {
          @Override
          public String library() {
            return real.library();
          }

          @Override
          public HashAlgorithm algorithm() {
            return real.algorithm();
          }

          @Override
          public Digest start() {
            return real.start();
          }

          @Override
          public byte[] hmac(Secret key, byte[]... parts) {
            byte[] lent = key.exposeSecret();
            if (parts.length > 1) { // The last HMAC of either version's first block.
              meanwhile.get().run();
            }
            return real.hmac(Secret.copyOf(lent), parts);
          }
        };
    CryptoProvider provider =
        CryptoProvider.builder("racy").add(interrupted).build().over(Peers.PROVIDER);
    TlsConnection connection =
        Link.of(ClientConfig.builder(provider).trust(Peers.ROOTS).versions(version), server())
            .connect()
            .client
            .connection;
    meanwhile.set(() -> connection.abort(new TlsException(LocalFailure.ACCESS_DENIED)));
    assertThrows(
        IllegalStateException.class, () -> connection.exportKeyingMaterial("label", null, 32));
  }

  @Test
  void keysChangeByThemselvesBeforeTheirLimit() throws TlsException {
    AeadAlgorithm frail = AeadAlgorithm.of("frail", 16, 16, 4);
    CipherSuite suite = CipherSuite.tls13(0xff01, "TLS_FRAIL", frail, HashAlgorithm.SHA_256);
    List<AtomicLong> sealedByKey = new ArrayList<>();
    CryptoProvider provider =
        CryptoProvider.builder("frail")
            .add(suite)
            .add(new CountingAead(frail, sealedByKey))
            .build()
            .over(Peers.PROVIDER);
    Link link =
        Link.of(
                ClientConfig.builder(provider).trust(Peers.ROOTS).cipherSuites(suite),
                ServerConfig.builder(provider).identity(Peers.SERVER))
            .connect();
    link.assertDelivers(link.client, randomBytes(40 * 16384));
    assertTrue(sealedByKey.stream().filter(usage -> usage.get() > 16384).count() >= 10);
    assertTrue(sealedByKey.stream().allMatch(usage -> usage.get() <= 4 * 16384));
  }

  /** Moves bytes unchanged and allocates nothing, so that any allocation is the engine's. */
  private record CountingAead(AeadAlgorithm algorithm, List<AtomicLong> sealedByKey)
      implements Aead {
    @Override
    public String library() {
      return "none";
    }

    @Override
    public AeadKey key(Secret key) {
      AtomicLong usage = new AtomicLong();
      sealedByKey.add(usage);
      byte marker = key.exposeSecret()[0];
      return new AeadKey() {
        @Override
        public void seal(
            byte[] nonce,
            byte[] aad,
            ByteBuffer in,
            int inOffset,
            int length,
            ByteBuffer out,
            int outOffset) {
          usage.addAndGet(length);
          out.put(outOffset, in, inOffset, length).put(outOffset + length, marker);
        }

        @Override
        public void open(
            byte[] nonce,
            byte[] aad,
            ByteBuffer in,
            int inOffset,
            int length,
            ByteBuffer out,
            int outOffset)
            throws CryptoException {
          if (in.get(inOffset + length - 16) != marker) {
            throw new CryptoException("another key");
          }
          out.put(outOffset, in, inOffset, length - 16);
        }
      };
    }
  }

  @ParameterizedTest
  @EnumSource
  void theEngineAllocatesNothingPerRecord(ProtocolVersion version) throws TlsException {
    CryptoProvider provider =
        CryptoProvider.builder("bare")
            .add(new CountingAead(AeadAlgorithm.AES_128_GCM, new ArrayList<>()))
            .build()
            .over(Peers.PROVIDER);
    Link link =
        Link.of(
                ClientConfig.builder(provider).trust(Peers.ROOTS).versions(version),
                ServerConfig.builder(provider).identity(Peers.SERVER))
            .connect();
    ByteBuffer data = ByteBuffer.allocate(1000);
    ByteBuffer network = ByteBuffer.allocateDirect(2000);
    ByteBuffer plaintext = ByteBuffer.allocate(2000);
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    int records = 20_000;
    long before = threads.getCurrentThreadAllocatedBytes();
    for (int i = 0; i < records; i++) {
      link.client.connection.send(data.clear(), network.clear());
      link.server.connection.receive(network.flip(), plaintext.clear());
    }
    long allocated = threads.getCurrentThreadAllocatedBytes() - before;
    assertEquals(1000, plaintext.position());
    assertTrue(
        allocated < records, allocated + " bytes"); // One object a record would be 16 bytes each.
  }

  @ParameterizedTest
  @EnumSource
  void closingOneDirectionLeavesTheOther(ProtocolVersion version) throws TlsException {
    Link link = Link.of(client(version), server()).connect();
    link.client.connection.closeOutput();
    link.pump();
    assertTrue(link.server.connection.isInputClosed());
    link.server.connection.endOfInput();
    assertEquals(
        ReceiveStatus.CLOSED,
        link.server.connection.receive(ByteBuffer.wrap(randomBytes(50)), ByteBuffer.allocate(50)));
    assertEquals(
        LocalFailure.OUTPUT_CLOSED,
        assertThrows(TlsException.class, () -> link.client.output(ByteBuffer.allocate(1)))
            .reason());
    link.assertDelivers(link.server, randomBytes(100));
  }

  @Test
  void anEndWithoutCloseNotifyIsItsOwnStickyError() throws TlsException {
    TlsConnection connection = Link.of(client(), server()).connect().server.connection;
    TlsException failure = assertThrows(TlsException.class, connection::endOfInput);
    assertEquals(Interruption.END_OF_STREAM_WITHOUT_CLOSE_NOTIFY, failure.reason());
    assertSame(
        failure,
        assertThrows(
            TlsException.class,
            () -> connection.send(ByteBuffer.allocate(1), ByteBuffer.allocate(99))));
    assertSame(
        failure,
        assertThrows(
            TlsException.class,
            () -> connection.receive(ByteBuffer.allocate(0), ByteBuffer.allocate(99))));
    assertEquals(
        Interruption.CLOSED_DURING_HANDSHAKE,
        assertThrows(TlsException.class, server().build().newConnection()::endOfInput).reason());
  }

  @ParameterizedTest
  @EnumSource
  void aFailureWipesTheExportersSecret(ProtocolVersion version) throws TlsException {
    TlsConnection connection = Link.of(client(version), server()).connect().client.connection;
    connection.abort(new TlsException(LocalFailure.ACCESS_DENIED));
    assertEquals(
        "the secret was wiped",
        assertThrows(
                IllegalStateException.class,
                () -> connection.exportKeyingMaterial("label", null, 32))
            .getMessage());
  }

  @ParameterizedTest
  @EnumSource
  void closingBeforeOurFinishedFailsTheHandshake(ProtocolVersion version) throws TlsException {
    Link link = Link.of(client(version), server());
    link.server.input(link.client.output());
    link.client.connection.closeOutput();
    link.pump();
    assertFalse(link.client.connection.isEstablished());
    assertEquals(Interruption.CLOSED_DURING_HANDSHAKE, link.client.failure().reason());
    assertArrayEquals(
        Link.record(21, (byte) 1, (byte) 0), link.client.sent.get(link.client.sent.size() - 1));
  }

  @Test
  void aWornTls12KeyEndsTheConnection() throws Exception {
    Link link = Link.of(client(ProtocolVersion.TLS_1_2), server()).connect();
    // No TLS 1.2 suite can be given a lower limit, and the real one is 256 GiB away.
    Field usageLeft = RecordWriter.class.getDeclaredField("usageLeft");
    usageLeft.setAccessible(true);
    usageLeft.setLong(link.client.connection.transport.writer(), 3 * 16384);
    link.assertDelivers(link.client, randomBytes(2 * 16384));
    assertThrows(TlsException.class, () -> link.client.output(ByteBuffer.allocate(1)));
    link.client.received.reset();
    link.assertClientRefuses(LocalFailure.KEY_EXHAUSTED, Alert.INTERNAL_ERROR);
  }

  @Test
  void closeNotifyDuringTheHandshakeIsAnError() throws TlsException {
    Link link = Link.of(client(), server());
    link.client.connection.closeOutput();
    assertEquals(Interruption.CLOSED_DURING_HANDSHAKE, link.pump().server.failure().reason());
  }

  @ParameterizedTest
  @EnumSource
  void extractedKeysOpenTheNextRecordWithTheJdksCipher(ProtocolVersion version) throws Exception {
    Link link = Link.of(client(version), server().dangerousAllowKeyExtraction()).connect();
    assertThrows(IllegalStateException.class, link.client.connection::dangerousExtractKeys);
    ExtractedKeys extracted = link.server.connection.dangerousExtractKeys();
    RecordKeys keys = extracted.receiving();
    assertEquals(version == TLS_1_3, keys.trafficSecret().isPresent());
    assertNotEquals(keys.key(), extracted.sending().key());
    byte[] record = link.client.output(US_ASCII.encode("kernel"));
    ByteBuffer nonce = ByteBuffer.wrap(keys.iv().exposeSecret().clone());
    nonce.putLong(4, nonce.getLong(4) ^ keys.sequenceNumber());
    Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
    cipher.init(
        Cipher.DECRYPT_MODE,
        new SecretKeySpec(keys.key().exposeSecret(), "AES"),
        new GCMParameterSpec(128, nonce.array()));
    cipher.updateAAD(
        version == TLS_1_3
            ? Arrays.copyOf(record, 5)
            : ByteBuffer.allocate(13)
                .putLong(keys.sequenceNumber())
                .put(record, 0, 3)
                .putShort((short) 6)
                .array());
    int start = version == TLS_1_3 ? 5 : 13;
    assertTrue(
        new String(cipher.doFinal(record, start, record.length - start), US_ASCII)
            .startsWith("kernel"));
    assertEquals(
        LocalFailure.KEYS_EXTRACTED,
        assertThrows(TlsException.class, () -> link.server.output(ByteBuffer.allocate(1)))
            .reason());
  }

  @ParameterizedTest
  @EnumSource
  void closingTheInputLeavesTheOutputAndTheExporter(ProtocolVersion version) throws TlsException {
    Link link = Link.of(client(version), server()).connect();
    link.client.connection.closeInput();
    ByteBuffer record = ByteBuffer.wrap(link.server.output(ByteBuffer.allocate(1)));
    assertEquals(
        ReceiveStatus.CLOSED, link.client.connection.receive(record, ByteBuffer.allocate(64)));
    assertFalse(link.client.connection.isInputClosed());
    link.assertDelivers(link.client, new byte[3]);
    assertEquals(
        link.server.connection.exportKeyingMaterial("a", null, 8),
        link.client.connection.exporter().export("a", null, 8));
  }
}
