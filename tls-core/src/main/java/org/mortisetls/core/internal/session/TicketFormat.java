package org.mortisetls.core.internal.session;

import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.mortisetls.api.AeadAlgorithm;
import org.mortisetls.api.HashAlgorithm;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.crypto.Aead;
import org.mortisetls.api.crypto.AeadKey;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.HashFunction;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.Bytes;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.internal.wire.Candidates;
import org.mortisetls.core.session.TicketKey;

/**
 * Seals a session into a stateless ticket: a format version, the cipher, the key's name, a salt,
 * and the ciphertext. The salt gives each ticket a key of its own, so a ticket key has no usage
 * limit.
 */
public final class TicketFormat {
  private static final int FORMAT_VERSION = 1;
  private static final int SALT_LENGTH = 20;
  private static final int HEADER_LENGTH = 2 + Long.BYTES + SALT_LENGTH;
  private static final byte END_OF_SESSION = 1;

  /** A ticket travels in the clear, and its exact length would give the ALPN protocol away. */
  private static final int PADDING_BLOCK = 192;

  /** A ticket names its cipher by its place in this list, which may only grow. */
  public static final List<AeadAlgorithm> CIPHERS =
      List.of(
          AeadAlgorithm.AES_256_GCM, AeadAlgorithm.CHACHA20_POLY1305, AeadAlgorithm.AES_128_GCM);

  private TicketFormat() {}

  /** Returns no ticket if there is no key, or the provider lacks SHA-256 or all three ciphers. */
  public static Optional<byte[]> seal(
      Secret session, List<TicketKey> keys, CryptoProvider provider, SecureRandom random) {
    int cipher = 0;
    while (cipher < CIPHERS.size() && provider.aead(CIPHERS.get(cipher)).isEmpty()) {
      cipher++;
    }
    if (keys.isEmpty() || cipher == CIPHERS.size()) {
      return Optional.empty();
    }
    byte[] salt = new byte[SALT_LENGTH];
    random.nextBytes(salt);
    byte[] header =
        ByteBuffer.allocate(HEADER_LENGTH)
            .put((byte) FORMAT_VERSION)
            .put((byte) cipher)
            .putLong(keys.get(0).name())
            .put(salt)
            .array();
    AeadAlgorithm algorithm = CIPHERS.get(cipher);
    AeadKey key =
        derive(keys.get(0), header, algorithm, provider, TicketFormat::sealingKey).orElse(null);
    if (key == null) {
      return Optional.empty();
    }
    int padded = (session.length() / PADDING_BLOCK + 1) * PADDING_BLOCK;
    ByteBuffer ticket = ByteBuffer.allocate(HEADER_LENGTH + padded + algorithm.tagLength());
    ticket.put(header).put(session.exposeSecret()).put(END_OF_SESSION);
    key.seal(
        new byte[algorithm.nonceLength()],
        header,
        ticket,
        HEADER_LENGTH,
        padded,
        ticket,
        HEADER_LENGTH);
    key.wipe();
    return Optional.of(ticket.array());
  }

  public static Optional<Secret> open(
      byte[] ticket, List<TicketKey> keys, CryptoProvider provider) {
    if (ticket.length < HEADER_LENGTH
        || ticket[0] != FORMAT_VERSION
        || (ticket[1] & 0xff) >= CIPHERS.size()) {
      return Optional.empty();
    }
    AeadAlgorithm algorithm = CIPHERS.get(ticket[1]);
    if (isApproved(provider, CIPHERS.get(0)) && !isApproved(provider, algorithm)) {
      return Optional.empty(); // A peer's choice of cipher must not take us out of a FIPS module.
    }
    int sealedLength = ticket.length - HEADER_LENGTH;
    if (sealedLength < algorithm.tagLength()) {
      return Optional.empty();
    }
    byte[] header = Arrays.copyOf(ticket, HEADER_LENGTH);
    long name = Bytes.getLong(header, 2);
    Optional<AeadKey> key =
        Candidates.first(keys, known -> known.name() == name)
            .flatMap(known -> derive(known, header, algorithm, provider, Aead::key));
    if (key.isEmpty()) {
      return Optional.empty();
    }
    byte[] session = new byte[sealedLength - algorithm.tagLength()];
    try {
      key.get()
          .open(
              new byte[algorithm.nonceLength()],
              header,
              ByteBuffer.wrap(ticket),
              HEADER_LENGTH,
              sealedLength,
              ByteBuffer.wrap(session),
              0);
      return unpad(session);
    } catch (CryptoException e) {
      return Optional.empty();
    } finally {
      key.get().wipe();
    }
  }

  private static boolean isApproved(CryptoProvider provider, AeadAlgorithm cipher) {
    return provider.aead(cipher).filter(Aead::isFips).isPresent();
  }

  private static Optional<Secret> unpad(byte[] padded) {
    int end = padded.length - 1;
    while (end >= 0 && padded[end] == 0) {
      end--;
    }
    Optional<Secret> session =
        end < 0 ? Optional.empty() : Optional.of(Secret.wrap(Arrays.copyOf(padded, end)));
    Arrays.fill(padded, (byte) 0);
    return session;
  }

  /**
   * A ticket is sealed as the first record under its key would be, which a FIPS module approves.
   */
  private static AeadKey sealingKey(Aead aead, Secret key) {
    return aead.recordKey(key, ProtocolVersion.TLS_1_3);
  }

  private static Optional<AeadKey> derive(
      TicketKey key,
      byte[] header,
      AeadAlgorithm algorithm,
      CryptoProvider provider,
      BiFunction<Aead, Secret, AeadKey> keying) {
    Optional<HashFunction> hash = provider.hash(HashAlgorithm.SHA_256);
    Optional<Aead> aead = provider.aead(algorithm);
    if (hash.isEmpty() || aead.isEmpty()) {
      return Optional.empty();
    }
    Secret shared = key.key();
    Secret own = hash.get().expand(shared, header, algorithm.keyLength());
    shared.wipe();
    AeadKey keyed = keying.apply(aead.get(), own);
    own.wipe();
    return Optional.of(keyed);
  }
}
