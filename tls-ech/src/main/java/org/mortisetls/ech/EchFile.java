package org.mortisetls.ech;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.error.KeyFileException;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.internal.spi.FileContents;
import org.mortisetls.core.internal.spi.WireReader;
import org.mortisetls.core.internal.spi.WireWriter;
import org.mortisetls.core.keys.KeyFiles;
import org.mortisetls.hpke.Hpke;
import org.mortisetls.hpke.HpkePrivateKey;

/** A file of ECH configs, of their private keys, or of both. */
final class EchFile {
  static final String STANDARD_LABEL = "ECHCONFIG";

  /** sing-box labels a list so. */
  private static final String CONFIGS_LABEL = "ECH CONFIGS";

  /** sing-box's block of pairs: a raw private key and its ECHConfig, each with a 16-bit length. */
  private static final String KEYS_LABEL = "ECH KEYS";

  private record Pair(Secret key, EchConfigList configs) {}

  private final Path file;
  private final byte[] bytes;

  /** The binary contents: the file itself, or what its base64 says. Null for PEM. */
  private byte @Nullable [] binary;

  private final List<EchConfigList> lists = new ArrayList<>();
  private final List<Pair> pairs = new ArrayList<>();

  private EchFile(Path file, byte[] bytes) {
    this.file = file;
    this.bytes = bytes;
  }

  static EchFile read(Path path) throws KeyFileException {
    EchFile file = new EchFile(path, KeyFiles.readBytes(path));
    try {
      file.parse();
      return file;
    } catch (TlsException e) {
      throw new KeyFileException(
          path, "its ECHConfigList is malformed (" + e.getMessage() + ")", e);
    }
  }

  private void parse() throws KeyFileException, TlsException {
    byte[] data = isText(bytes) ? fromBase64().orElse(bytes) : bytes;
    List<Map.Entry<String, byte[]>> blocks = new FileContents(file, data).pemBlocks();
    if (blocks.isEmpty()) {
      parseBinary(data);
    }
    for (Map.Entry<String, byte[]> block : blocks) {
      byte[] contents = block.getValue();
      switch (block.getKey()) {
        case STANDARD_LABEL, CONFIGS_LABEL -> lists.add(listOf(contents));
        case KEYS_LABEL -> parsePairs(contents);
        default -> {}
      }
    }
  }

  private static boolean isText(byte[] data) {
    return KeyFiles.decodeText(data).matches("(?U)[!-~\\s]*+");
  }

  private Optional<byte[]> fromBase64() {
    // A zone file shows a list as ech="...".
    String text = KeyFiles.decodeText(bytes).replaceFirst("(?U)^\\s*+ech=", "");
    return new FileContents(file, text.getBytes(UTF_8)).base64();
  }

  /** Tells the forms apart by where the version stands. What fits none may be a private key. */
  private void parseBinary(byte[] data) throws TlsException {
    binary = data;
    int first = u16At(data, 0);
    int second = u16At(data, 2);
    if (isRawKey()) {
      // Random bytes may have a version or a fitting length, but hardly both.
      if ((first == data.length - 2 && second == EchConfig.VERSION)
          || (first == EchConfig.VERSION && second == data.length - 4)) {
        lists.add(listOf(data));
      }
    } else if (u16At(data, first + 4) == EchConfig.VERSION) {
      parsePairs(data);
    } else if (!isPkcs8(data) && !isText(data)) {
      lists.add(listOf(data));
    }
  }

  private void parsePairs(byte[] data) throws TlsException {
    for (WireReader in = new WireReader(data, "the ECH keys").nonEmpty(); in.hasMore(); ) {
      pairs.add(new Pair(Secret.wrap(in.opaque16()), listOf(in.opaque16())));
    }
  }

  /** Takes a list, or its configs without the length before them, as BoringSSL's tool has one. */
  private static EchConfigList listOf(byte[] data) throws TlsException {
    boolean bare = u16At(data, 0) == EchConfig.VERSION && data.length <= 0xffff;
    return EchConfigList.parse(bare ? WireWriter.encode(out -> out.opaque16(data)) : data);
  }

  /** Returns a number too large for a length if the data ends before it. */
  private static int u16At(byte[] data, int offset) {
    return offset + 2 <= data.length
        ? Short.toUnsignedInt(ByteBuffer.wrap(data).getShort(offset))
        : 1 << 30;
  }

  EchConfigList configs() throws KeyFileException {
    if (lists.size() == 1) {
      return lists.get(0);
    }
    if (lists.isEmpty() && !pairs.isEmpty()) {
      return join(file, pairs.stream().map(Pair::configs).toList());
    }
    throw new KeyFileException(
        file,
        binary == null
            ? "it has %d %s blocks, and needs exactly one".formatted(lists.size(), STANDARD_LABEL)
            : "it is not an ECHConfigList as binary, base64 or PEM"
                + (isRawKey() ? ", but has the size of a raw private key" : ""));
  }

  private boolean isRawKey() {
    byte[] data = binary;
    return data != null
        && KemId.standard().stream().anyMatch(kem -> kem.sizes().privateKey() == data.length);
  }

  List<EchKey> keys(List<Path> configFiles, CryptoProvider provider) throws KeyFileException {
    try {
      if (!pairs.isEmpty()) {
        return pairedKeys(provider);
      }
      byte[] raw = binary;
      if (raw == null || isPkcs8(raw)) {
        return List.of(fromPkcs8(configFiles, provider));
      }
      if (!lists.isEmpty()) {
        throw new KeyFileException(file, "it holds ECH configs, but no private key");
      }
      if (!isRawKey()) {
        throw new KeyFileException(
            file, "it is no private key, and not an ECHConfigList as binary, base64 or PEM");
      }
      return List.of(fromRaw(Secret.wrap(raw), configsFrom(configFiles), provider));
    } catch (CryptoException | ConfigException e) {
      throw new KeyFileException(file, String.valueOf(e.getMessage()), e);
    } finally {
      Arrays.fill(bytes, (byte) 0);
    }
  }

  /** An X25519 key in PKCS#8 is as long as a raw P-384 key. */
  private static boolean isPkcs8(byte[] data) {
    try {
      PrivateKeyInfo.parse(data).wipe();
      return true;
    } catch (CryptoException raw) {
      return false;
    }
  }

  private List<EchKey> pairedKeys(CryptoProvider provider) throws CryptoException {
    List<EchKey> keys = new ArrayList<>();
    for (Pair pair : pairs) {
      keys.add(fromRaw(pair.key, pair.configs, provider));
    }
    return List.copyOf(keys);
  }

  private EchKey fromPkcs8(List<Path> configFiles, CryptoProvider provider)
      throws KeyFileException, CryptoException {
    PrivateKeyInfo key = new FileContents(file, bytes).privateKey();
    try {
      EchConfigList configs = lists.isEmpty() ? configsFrom(configFiles) : configs();
      return EchKey.of(HpkePrivateKey.of(key, provider), configs);
    } finally {
      key.wipe();
    }
  }

  /** A raw key does not say which KEM it is for, so the configs must. Wipes {@code raw}. */
  private static EchKey fromRaw(Secret raw, EchConfigList configs, CryptoProvider provider)
      throws CryptoException {
    try {
      for (EchConfig config : configs.configs()) {
        Optional<HpkePrivateKey> key = keyFor(config, raw, provider);
        if (key.isPresent()) {
          return EchKey.of(key.get(), configs);
        }
      }
    } finally {
      raw.wipe();
    }
    throw new CryptoException(
        configs.isUsableWith(provider)
            ? "the private key belongs to none of the ECH configs"
            : "provider " + provider + " can use none of the ECH configs of its key");
  }

  private static Optional<HpkePrivateKey> keyFor(
      EchConfig config, Secret raw, CryptoProvider provider) throws CryptoException {
    var suite =
        config
            .usableSuite(provider)
            .filter(found -> found.kem().sizes().privateKey() == raw.exposeSecret().length);
    if (suite.isEmpty()) {
      return Optional.empty();
    }
    HpkePrivateKey key = Hpke.create(suite.get(), provider).privateKey(raw.copy());
    if (Arrays.equals(key.publicKey().serialize(), config.publicKey())) {
      return Optional.of(key);
    }
    key.wipe();
    return Optional.empty();
  }

  private EchConfigList configsFrom(List<Path> configFiles) throws KeyFileException {
    if (configFiles.isEmpty()) {
      throw new KeyFileException(
          file,
          "it has a private key but 0 %s blocks; give the file of its ECH config too"
              .formatted(STANDARD_LABEL));
    }
    List<EchConfigList> found = new ArrayList<>();
    for (Path configFile : configFiles) {
      found.add(read(configFile).configs());
    }
    return join(file, found);
  }

  /** Keeps the configs of unknown versions too. */
  private static EchConfigList join(Path file, List<EchConfigList> parts) throws KeyFileException {
    try {
      return EchConfigList.parse(
          WireWriter.encode(
              out ->
                  out.vector16(
                      list ->
                          parts.stream()
                              .distinct()
                              .map(EchConfigList::encoded)
                              .forEach(
                                  part -> list.bytes(Arrays.copyOfRange(part, 2, part.length))))));
    } catch (TlsException | IllegalArgumentException e) {
      throw new KeyFileException(file, "its ECH configs are more than one list can hold", e);
    }
  }
}
