package org.mortisetls.core.internal.schedule;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.crypto.Aead;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.HashFunction;
import org.mortisetls.api.crypto.HeaderMask;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.internal.Bytes;
import org.mortisetls.api.key.Secret;

/** A cipher suite with its provider's primitives, and the HKDF that TLS 1.3 builds on them. */
public final class Suite {
  public static final int QUIC_TAG_LENGTH = 16;

  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);
  static final String FINISHED = "finished";
  private static final byte[] NO_CONTEXT = Bytes.EMPTY;
  private static final byte[] LABEL_PREFIX = "tls13 ".getBytes(ISO_8859_1);

  private final CipherSuite id;
  private final CryptoProvider provider;
  private final Aead aead;
  private final HashFunction hash;
  private final Secret zeros;

  /** The HkdfLabels that are the same in every handshake. */
  private final byte[] keyLabel;

  private final byte[] ivLabel;
  private final byte[] finishedLabel;
  private volatile byte @Nullable [] derivedLabel;
  private volatile byte @Nullable [] emptyHash;
  private volatile @Nullable Secret saltWithoutPsk;
  private volatile @Nullable Boolean protectsPackets;

  /** Binds {@code id} to a provider that must offer it. */
  public Suite(CipherSuite id, CryptoProvider provider) {
    this.id = id;
    this.provider = provider;
    this.aead = provider.aead(id.aead()).orElseThrow(() -> lacks(provider, id));
    this.hash = provider.hash(id.hash()).orElseThrow(() -> lacks(provider, id));
    this.zeros = Secret.wrap(new byte[hashLength()]);
    this.keyLabel = hkdfLabel("key", NO_CONTEXT, id.aead().keyLength());
    this.ivLabel = hkdfLabel("iv", NO_CONTEXT, id.aead().nonceLength());
    this.finishedLabel = hkdfLabel(FINISHED, NO_CONTEXT, hashLength());
  }

  private static ConfigException lacks(CryptoProvider provider, CipherSuite id) {
    return new ConfigException("provider " + provider + " does not offer " + id);
  }

  public CipherSuite id() {
    return id;
  }

  public CryptoProvider provider() {
    return provider;
  }

  public Aead aead() {
    return aead;
  }

  public HashFunction hash() {
    return hash;
  }

  public int hashLength() {
    return id.hash().length();
  }

  /** Tells whether QUIC may negotiate this suite (RFC 9001 sections 4.2 and 5.3). */
  public boolean protectsPackets() {
    Boolean known = protectsPackets;
    if (known == null) {
      Optional<HeaderMask> mask =
          id.version() == ProtocolVersion.TLS_1_3 && id.aead().tagLength() == QUIC_TAG_LENGTH
              ? aead.headerMask(Secret.wrap(new byte[id.aead().keyLength()]))
              : Optional.empty();
      mask.ifPresent(HeaderMask::wipe);
      known = mask.isPresent();
      protectsPackets = known;
    }
    return known;
  }

  /** Lends the "0" of RFC 8446 section 7.1. */
  public Secret zeros() {
    return zeros;
  }

  /** Derives the key of a traffic secret (RFC 8446 section 7.3). */
  public Secret key(Secret trafficSecret) {
    return expand(hash, trafficSecret, keyLabel, id.aead().keyLength());
  }

  public Secret iv(Secret trafficSecret) {
    return expand(hash, trafficSecret, ivLabel, id.aead().nonceLength());
  }

  /** HKDF-Expand-Label (RFC 8446 section 7.1). */
  public static Secret expandLabel(
      HashFunction hash, Secret secret, String label, byte[] context, int length) {
    return expand(hash, secret, hkdfLabel(label, context, length), length);
  }

  static Secret expand(HashFunction hash, Secret secret, byte[] hkdfLabel, int length) {
    Secret expanded = hash.expand(secret, hkdfLabel, length);

    secret.requireUnwiped(); // A failure on another thread wipes it at any moment.
    return expanded;
  }

  private static byte[] hkdfLabel(String label, byte[] context, int length) {
    return hkdfLabel(label, context, length, Bytes.EMPTY);
  }

  /** Writes an HkdfLabel, into {@code spare} if that has its size. A handshake needs twenty. */
  static byte[] hkdfLabel(String label, byte[] context, int length, byte[] spare) {
    int labelLength = LABEL_PREFIX.length + label.length();
    if (length >>> 16 != 0 || labelLength > 0xff || context.length > 0xff) {
      throw new IllegalArgumentException("the length, label or context does not fit an HkdfLabel");
    }
    int size = 4 + labelLength + context.length;
    byte[] info = spare.length == size ? spare : new byte[size];
    info[0] = (byte) (length >>> 8);
    info[1] = (byte) length;
    info[2] = (byte) labelLength;
    System.arraycopy(LABEL_PREFIX, 0, info, 3, LABEL_PREFIX.length);
    for (int i = 0; i < label.length(); i++) {
      char c = label.charAt(i);
      info[3 + LABEL_PREFIX.length + i] = (byte) (c > 0xff ? '?' : c);
    }
    info[3 + labelLength] = (byte) context.length;
    System.arraycopy(context, 0, info, 4 + labelLength, context.length);
    return info;
  }

  public Secret expandLabel(Secret secret, String label, int length) {
    return expandLabel(hash, secret, label, NO_CONTEXT, length);
  }

  /** Derive-Secret, given the hash of its messages; or any other expansion to the hash's length. */
  public Secret derive(Secret secret, String label, byte[] context) {
    return expandLabel(hash, secret, label, context, hashLength());
  }

  /** Derive-Secret over no messages. */
  public Secret derive(Secret secret, String label) {
    byte[] empty = emptyHash;
    if (empty == null) {
      empty = hash.hash();
      emptyHash = empty;
    }
    return derive(secret, label, empty);
  }

  /** Derives the salt that leads from one stage to the next. */
  Secret salt(Secret stage) {
    byte[] label = derivedLabel;
    if (label == null) {
      label = hkdfLabel("derived", hash.hash(), hashLength());
      derivedLabel = label;
    }
    return expand(hash, stage, label, hashLength());
  }

  /** Computes a Finished value or a binder (RFC 8446 section 4.4.4). */
  public byte[] verifyData(Secret baseKey, String label, byte[] transcriptHash) {
    byte[] info =
        label.equals(FINISHED) ? finishedLabel : hkdfLabel(label, NO_CONTEXT, hashLength());
    Secret finishedKey = expand(hash, baseKey, info, hashLength());
    byte[] verifyData = hash.hmac(finishedKey, transcriptHash);
    finishedKey.wipe();
    return verifyData;
  }

  /** Fills and returns {@code nonce} for one record or packet (RFC 8446 section 5.3). */
  public static byte[] nonce(Secret iv, long sequence, byte[] nonce) {
    System.arraycopy(iv.exposeSecret(), 0, nonce, 0, nonce.length);
    int tail = nonce.length - Long.BYTES;
    LONGS.set(nonce, tail, (long) LONGS.get(nonce, tail) ^ sequence);
    return nonce;
  }

  /** Without a PSK the first stage is a public constant, so it is computed once. */
  Secret saltWithoutPsk() {
    Secret salt = saltWithoutPsk;
    if (salt == null) {
      salt = salt(hash.extract(zeros, zeros));
      saltWithoutPsk = salt;
    }
    return salt;
  }
}
