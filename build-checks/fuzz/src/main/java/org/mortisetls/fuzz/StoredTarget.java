package org.mortisetls.fuzz;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.mortisetls.fuzz.Refusals.passes;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.internal.session.SessionFormat;
import org.mortisetls.core.internal.session.TicketFormat;
import org.mortisetls.core.internal.spi.WireWriter;
import org.mortisetls.core.keys.PemBlock;
import org.mortisetls.core.session.ClientSessionCache;
import org.mortisetls.core.session.TicketKey;
import org.mortisetls.ech.Ech;
import org.mortisetls.ech.EchConfigList;
import org.mortisetls.ech.EchKey;
import org.mortisetls.ech.HttpsRecord;

/**
 * What is kept or published between connections: sessions, tickets and ECH configs. Whatever parses
 * is then used in a handshake. An input is the number of a format and the outline of its bytes.
 */
final class StoredTarget implements Target {
  private interface Reader {
    boolean accepts(byte[] bytes) throws IOException;
  }

  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Format(byte[] sample, Reader reader) {}

  private final List<Format> formats = new ArrayList<>();
  private final List<TicketKey> ticketKeys = List.of(TicketKey.generate(new SeededRandom(0)));
  private final ScratchFile scratch = new ScratchFile();
  private final ClientConfig client = new Configs(Scenario.PLAIN, Pki.PROVIDER).client.build();

  StoredTarget() throws Exception {
    for (Scenario scenario : Scenario.values()) {
      if (scenario.has(Feature.RESUMPTION)) {
        addSession(new Stage(scenario, Transparent.PROVIDER), stage -> stage.clientSessions);
        if (scenario.has(Feature.SESSION_STORE) && !scenario.has(Feature.FORGETFUL_SERVER)) {
          addSession(new Stage(scenario, Transparent.PROVIDER), stage -> stage.serverSessions);
        }
      }
    }
    addTickets();
    addEch();
  }

  @Override
  public boolean accepts(byte[] bytes) throws IOException {
    Input input = new Input(bytes);
    return input.oneOf(formats).reader.accepts(input.rest());
  }

  @Override
  public List<byte[]> seeds() {
    return IntStream.range(0, formats.size())
        .mapToObj(i -> Input.of(formats.get(i).sample, i))
        .toList();
  }

  /** The checksum is left off and put right, as it would refuse every mutation. */
  private void addSession(Stage stage, Function<Stage, Shelf> shelfOf) {
    Shelf shelf = shelfOf.apply(stage);
    byte[] stored = shelf.newest();
    formats.add(
        new Format(
            Arrays.copyOf(stored, stored.length - Integer.BYTES),
            bytes -> {
              CRC32C crc = new CRC32C();
              crc.update(bytes);
              byte[] session =
                  ByteBuffer.allocate(bytes.length + Integer.BYTES)
                      .put(bytes)
                      .putInt((int) crc.getValue())
                      .array();
              shelf.offer(session);
              return SessionFormat.decode(Secret.copyOf(session)).isPresent()
                  && passes(() -> stage.converse());
            }));
  }

  private void addTickets() {
    Secret session = Secret.wrap(new byte[8]);
    formats.add(
        new Format(
            TicketFormat.seal(session, ticketKeys, Pki.PROVIDER, new SeededRandom(0)).orElseThrow(),
            bytes -> TicketFormat.open(bytes, ticketKeys, Pki.PROVIDER).isPresent()));
    formats.add(new Format(ticketKeys.get(0).encode().exposeSecret(), StoredTarget::isTicketKey));
    ClientSessionCache cache = new ClientSessionCache(1);
    cache.put("key", session, Pki.NOW.plusSeconds(1));
    formats.add(new Format(cache.export(Pki.NOW).exposeSecret(), StoredTarget::isCache));
  }

  private static boolean isTicketKey(byte[] bytes) {
    try {
      TicketKey.decode(Secret.wrap(bytes));
      return true;
    } catch (ConfigException refusal) {
      return false;
    }
  }

  private static boolean isCache(byte[] bytes) {
    ClientSessionCache cache = new ClientSessionCache(2);
    try {
      cache.restore(Secret.wrap(bytes));
    } catch (IOException refusal) {
      return false;
    }
    cache.export(Pki.NOW);
    return true;
  }

  private void addEch() throws CryptoException {
    EchKey key = Configs.echKey(1, Pki.PROVIDER);
    byte[] list = key.configs().encoded();
    formats.add(new Format(list, bytes -> passes(() -> offer(EchConfigList.parse(bytes)))));
    formats.add(
        new Format(
            httpsRecord(list),
            bytes -> passes(() -> HttpsRecord.echConfigsOf(List.of(HttpsRecord.parse(bytes))))));
    formats.add(
        new Format(
            key.configs().toBase64().getBytes(US_ASCII),
            bytes -> passes(() -> EchConfigList.load(scratch.holding(bytes)))));
    formats.add(
        new Format(
            key.toPem().stream()
                .map(PemBlock::encode)
                .collect(Collectors.joining())
                .getBytes(US_ASCII),
            bytes -> passes(() -> EchKey.load(scratch.holding(bytes), Pki.PROVIDER))));
  }

  private void offer(EchConfigList configs) throws TlsException {
    if (!EchConfigList.parse(configs.encoded()).equals(configs)) {
      throw new AssertionError("the list changes when it is encoded: " + configs);
    }
    if (configs.isUsableWith(Pki.PROVIDER)) {
      client.toBuilder().with(Ech.client(configs)).build().newConnection(Pki.NAME);
    }
  }

  /** RFC 9460 section 2.2, with the keys mandatory, alpn, port and ech. */
  private static byte[] httpsRecord(byte[] configs) {
    return WireWriter.encode(
        out -> {
          out.u16(1).opaque8("test".getBytes(US_ASCII)).u8(0);
          out.u16(0).vector16(keys -> keys.u16(5));
          out.u16(1).vector16(protocols -> protocols.opaque8("h2".getBytes(US_ASCII)));
          out.u16(3).vector16(port -> port.u16(443));
          out.u16(5).opaque16(configs);
        });
  }
}
