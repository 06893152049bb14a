package org.mortisetls.core.internal.wire;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.mortisetls.api.error.Malformation;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.internal.Bytes;
import org.mortisetls.core.internal.spi.ClientHello;
import org.mortisetls.core.internal.spi.CodeList;
import org.mortisetls.core.internal.spi.Extensions;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.MessageType;
import org.mortisetls.core.internal.spi.ServerHello;
import org.mortisetls.core.internal.spi.WireReader;
import org.mortisetls.core.internal.spi.WireWriter;

/** What is written reads back the same, and what is damaged fails only with a typed error. */
class CodecTest {
  /** Types on both sides of each boundary in the index. */
  private static final List<Integer> TYPES =
      List.of(0, 1, 31, 32, 62, 63, 64, 65, 128, 0x7fff, 0x8000, 0x8001, 0xfe0d, 0xffff);

  @Provide
  Arbitrary<Set<Integer>> types() {
    return Arbitraries.of(TYPES).set();
  }

  @Provide
  Arbitrary<Extensions> extensions() {
    return Arbitraries.maps(Arbitraries.integers().between(0, 0xffff), bytes(0, 300))
        .ofMaxSize(8)
        .map(
            bodies -> {
              Extensions.Builder builder = new Extensions.Builder();
              bodies.forEach(builder::put);
              return builder.build();
            });
  }

  @Provide
  Arbitrary<List<byte[]>> blobs() {
    return bytes(1, 400).list().ofMaxSize(6);
  }

  private static Arbitrary<byte[]> bytes(int least, int most) {
    return Arbitraries.bytes().array(byte[].class).ofMinSize(least).ofMaxSize(most);
  }

  private static void assertSameBlock(Extensions expected, Extensions actual) {
    assertEquals(expected.types(), actual.types());
    expected.types().forEach(type -> assertTrue(expected.agreesWith(actual, type)));
  }

  @Property(tries = 200, seed = "7")
  void anExtensionIsFoundIfAndOnlyIfItIsThere(@ForAll("types") Set<Integer> types)
      throws TlsException {
    Extensions.Builder builder = new Extensions.Builder();
    types.forEach(type -> builder.put(type, out -> out.u16(type)));
    Extensions built = builder.build();
    builder.put(0x1234, new byte[500]); // The builder goes on, and what it has built stays.
    byte[] framed = WireWriter.encode(out -> built.write(out.u24(0xffffff)));
    for (Extensions block :
        List.of(built, Extensions.read(new WireReader(framed, "a test").skip(3)))) {
      for (int type : TYPES) {
        assertEquals(
            types.contains(type) ? Optional.of(type) : Optional.empty(),
            block.parse(type, WireReader::u16));
      }
    }
  }

  @Property(tries = 200, seed = "1")
  void clientHello(
      @ForAll @Size(32) byte[] random,
      @ForAll @Size(max = 32) byte[] id,
      @ForAll @Size(min = 1, max = 40) List<@IntRange(max = 0xffff) Integer> suites,
      @ForAll("extensions") Extensions extensions)
      throws TlsException {
    ClientHello read =
        ClientHello.parse(
            new ClientHello(
                    0x0303,
                    random,
                    id,
                    CodeList.of(suites, code -> code),
                    ClientHello.NULL_COMPRESSION,
                    extensions)
                .message());
    assertArrayEquals(random, read.random());
    assertArrayEquals(id, read.sessionId());
    assertEquals(suites, read.suites().toList());
    assertSameBlock(extensions, read.extensions());
  }

  @Property(tries = 200, seed = "2")
  void serverHello(
      @ForAll @Size(32) byte[] random,
      @ForAll @Size(max = 32) byte[] id,
      @ForAll @IntRange(max = 0xffff) int suite,
      @ForAll("extensions") Extensions extensions)
      throws TlsException {
    ServerHello read =
        ServerHello.parse(new ServerHello(0x0303, random, id, suite, extensions).message());
    assertArrayEquals(random, read.random());
    assertArrayEquals(id, read.sessionId());
    assertEquals(suite, read.suite());
    assertSameBlock(extensions, read.extensions());
  }

  @Property(tries = 100, seed = "3")
  void certificate(@ForAll("blobs") List<byte[]> chain, @ForAll("extensions") Extensions extensions)
      throws TlsException {
    Message message =
        new CertificateMessage(
                chain.stream().map(data -> new CertificateMessage.Entry(data, extensions)).toList())
            .message();
    List<CertificateMessage.Entry> read =
        message.expect(MessageType.CERTIFICATE).whole(CertificateMessage::read).entries();
    assertArrayEquals(chain.toArray(), read.stream().map(CertificateMessage.Entry::data).toArray());
    read.forEach(entry -> assertSameBlock(extensions, entry.extensions()));
  }

  @Property(tries = 200, seed = "4")
  void ticket(
      @ForAll int lifetime,
      @ForAll int ageAdd,
      @ForAll @Size(max = 255) byte[] nonce,
      @ForAll @Size(min = 1, max = 400) byte[] ticket)
      throws TlsException {
    Message message =
        new NewSessionTicket(
                Integer.toUnsignedLong(lifetime),
                Integer.toUnsignedLong(ageAdd),
                nonce,
                ticket,
                Extensions.NONE)
            .message();
    NewSessionTicket read =
        message.expect(MessageType.NEW_SESSION_TICKET).whole(NewSessionTicket::read);
    assertEquals(
        List.of(Integer.toUnsignedLong(lifetime), Integer.toUnsignedLong(ageAdd)),
        List.of(read.lifetimeSeconds(), read.ageAdd()));
    assertArrayEquals(nonce, read.nonce());
    assertArrayEquals(ticket, read.ticket());
  }

  @Property(tries = 300, seed = "5")
  void aMessageCutShortIsMalformed(
      @ForAll("extensions") Extensions extensions, @ForAll @IntRange(max = 5000) int cut) {
    byte[] body = new NewSessionTicket(1, 2, new byte[3], new byte[4], extensions).message().body();
    WireReader shortened = new WireReader(Arrays.copyOf(body, cut % body.length), "a ticket");
    assertEquals(
        Malformation.TRUNCATED_MESSAGE,
        assertThrows(TlsException.class, () -> NewSessionTicket.read(shortened)).reason());
  }

  @Property(tries = 200, seed = "6")
  void messagesAreReassembledFromAnyFragments(
      @ForAll("blobs") List<byte[]> bodies, @ForAll @IntRange(min = 1, max = 500) int fragment)
      throws TlsException {
    ByteBuffer stream =
        ByteBuffer.wrap(
            WireWriter.encode(
                out ->
                    bodies.forEach(
                        body -> out.bytes(Message.of(MessageType.FINISHED, body).encoded()))));
    MessageAssembler assembler = new MessageAssembler();
    List<byte[]> read = new ArrayList<>();
    for (int offset = 0; offset < stream.limit(); offset += fragment) {
      assembler.append(stream, offset, Math.min(fragment, stream.limit() - offset));
      for (Message message = assembler.next(); message != null; message = assembler.next()) {
        read.add(message.body());
      }
    }
    assertArrayEquals(bodies.toArray(), read.toArray());
    assertTrue(assembler.isEmpty());
  }

  @Test
  void manyMessagesInOneFragmentKeepTheirOrder() throws TlsException {
    ByteBuffer stream = ByteBuffer.allocate(20 * 5);
    for (int i = 0; i < 20; i++) {
      stream.put(Message.of(MessageType.FINISHED, new byte[] {(byte) i}).encoded());
    }
    MessageAssembler assembler = new MessageAssembler();
    assembler.append(stream, 0, 52);
    assertEquals(0, assembler.next().body()[0]);
    assembler.append(stream, 52, 48);
    for (int i = 1; i < 20; i++) {
      assertFalse(assembler.isEmpty());
      assertEquals(i, assembler.next().body()[0]);
    }
    assertTrue(assembler.isEmpty());
  }

  @Test
  void aMessageThatArrivesWholeMeetsTheLimitOfItsTurn() throws TlsException {
    byte[] message = Message.of(MessageType.FINISHED, new byte[10]).encoded();
    MessageAssembler assembler = new MessageAssembler();
    assembler.append(ByteBuffer.wrap(Bytes.concat(message, message)), 0, 2 * message.length);
    assembler.limitTo(10);
    assertArrayEquals(message, assembler.next().encoded());
    assembler.limitTo(9);
    assertEquals(
        Malformation.MESSAGE_TOO_LARGE, assertThrows(TlsException.class, assembler::next).reason());
  }

  @Test
  void aSelectionFollowsThePeersOrderAndHasNoRepeats() {
    List<Integer> known = List.of(1, 2, 3);
    assertEquals(known, CodeList.of(0x0a0a, 1, 2, 3).select(known, code -> code));
    assertEquals(known, CodeList.of(1, 2, 2, 3, 4).select(known, code -> code));
    assertEquals(List.of(1, 2), CodeList.of(1, 2).select(known, code -> code));
    assertEquals(List.of(3, 1, 2), CodeList.of(3, 1, 2, 3).select(known, code -> code));
  }

  @Test
  void aLargeExtensionCanBeReplaced() {
    Extensions first = new Extensions.Builder().put(7, new byte[40_000]).flag(8).build();
    Extensions second = first.toBuilder().put(7, new byte[40_001]).flag(9).build();
    assertEquals(List.of(7, 8, 9), second.types());
    assertEquals(40_001, second.body(7).orElseThrow().length);
  }

  @Test
  void aVectorThatOutgrowsItsPrefixIsNotWritten() {
    assertThrows(
        IllegalArgumentException.class,
        () -> WireWriter.encode(out -> out.vector8(inner -> inner.bytes(new byte[256]))));
  }
}
