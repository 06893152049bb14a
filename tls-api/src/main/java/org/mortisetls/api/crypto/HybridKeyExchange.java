package org.mortisetls.api.crypto;

import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.api.internal.Bytes;
import org.mortisetls.api.internal.key.Secrets;
import org.mortisetls.api.key.Secret;

/** Two key exchanges run side by side. Their shares are concatenated, and so are their secrets. */
public final class HybridKeyExchange implements KeyExchange {
  /**
   * One half of a hybrid.
   *
   * @param exchange what computes it
   * @param offerLength the size in bytes of the share that is sent first
   * @param answerLength the size in bytes of the share that answers it
   */
  public record Part(KeyExchange exchange, int offerLength, int answerLength) {}

  private final NamedGroup group;
  private final Part first;
  private final Part second;

  /** Joins two parts, in the order that they have on the wire and in the secret. */
  public HybridKeyExchange(NamedGroup group, Part first, Part second) {
    this.group = group;
    this.first = first;
    this.second = second;
  }

  /**
   * Joins the halves of X25519MLKEM768, SecP256r1MLKEM768 or SecP384r1MLKEM1024. The group of
   * {@code curve} tells which, and {@code mlKem} must have that hybrid's parameter set.
   *
   * @throws IllegalArgumentException if no standard hybrid has that curve
   */
  public static HybridKeyExchange standard(KeyExchange curve, KeyExchange mlKem) {
    if (curve.group().equals(NamedGroup.X25519)) {
      // draft-ietf-tls-ecdhe-mlkem: ML-KEM goes before X25519, but after a NIST curve.
      return new HybridKeyExchange(
          NamedGroup.X25519MLKEM768, part(mlKem, KemId.ML_KEM_768), part(curve, KemId.X25519));
    }
    if (curve.group().equals(NamedGroup.SECP256R1)) {
      return new HybridKeyExchange(
          NamedGroup.SECP256R1MLKEM768, part(curve, KemId.P_256), part(mlKem, KemId.ML_KEM_768));
    }
    if (curve.group().equals(NamedGroup.SECP384R1)) {
      return new HybridKeyExchange(
          NamedGroup.SECP384R1MLKEM1024, part(curve, KemId.P_384), part(mlKem, KemId.ML_KEM_1024));
    }
    throw new IllegalArgumentException("no standard hybrid has " + curve.group());
  }

  /** The shares of TLS are as long as the public key and the enc of HPKE. */
  private static Part part(KeyExchange exchange, KemId sameSizes) {
    return new Part(exchange, sameSizes.sizes().publicKey(), sameSizes.sizes().enc());
  }

  @Override
  public NamedGroup group() {
    return group;
  }

  @Override
  public String library() {
    return Stream.of(first, second)
        .map(part -> part.exchange.library())
        .distinct()
        .collect(Collectors.joining(" and "));
  }

  /** SP 800-56C revision 2, section 2: anything may follow an approved secret. */
  @Override
  public boolean isFips() {
    return first.exchange.isFips();
  }

  @Override
  public boolean includes(KeyExchange exchange) {
    return first.exchange.equals(exchange) || second.exchange.equals(exchange);
  }

  @Override
  public KeyShare offer(SecureRandom random) {
    return new Share(first.exchange.offer(random), second.exchange.offer(random));
  }

  @Override
  public Encapsulation answer(byte[] peerShare, SecureRandom random) throws CryptoException {
    byte[][] shares = split(peerShare, first.offerLength, second.offerLength);
    Encapsulation head = first.exchange.answer(shares[0], random);
    try {
      Encapsulation tail = second.exchange.answer(shares[1], random);
      return new Encapsulation(
          Bytes.concat(head.ciphertext(), tail.ciphertext()),
          Secrets.join(head.secret(), tail.secret()));
    } finally {
      head.secret().wipe();
    }
  }

  private byte[][] split(byte[] share, int headLength, int tailLength) throws CryptoException {
    Bytes.requireLength(share, headLength + tailLength, group, "share");
    return new byte[][] {
      Arrays.copyOf(share, headLength), Arrays.copyOfRange(share, headLength, share.length)
    };
  }

  private final class Share implements KeyShare {
    private final KeyShare head;
    private final KeyShare tail;

    Share(KeyShare head, KeyShare tail) {
      this.head = head;
      this.tail = tail;
    }

    @Override
    public byte[] publicShare() {
      return Bytes.concat(head.publicShare(), tail.publicShare());
    }

    @Override
    public Secret complete(byte[] peerShare) throws CryptoException {
      byte[][] shares = split(peerShare, first.answerLength, second.answerLength);
      Secret headSecret = head.complete(shares[0]);
      try {
        return Secrets.join(headSecret, tail.complete(shares[1]));
      } finally {
        headSecret.wipe();
      }
    }

    @Override
    public Optional<KeyShare> component(NamedGroup wanted) {
      if (wanted.equals(first.exchange.group())) {
        return Optional.of(head);
      }
      return wanted.equals(second.exchange.group()) ? Optional.of(tail) : Optional.empty();
    }

    @Override
    public void wipe() {
      head.wipe();
      tail.wipe();
    }
  }
}
