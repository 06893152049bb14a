package org.mortisetls.core.internal.record;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.crypto.AeadKey;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.handshake.RecordKeys;
import org.mortisetls.core.internal.schedule.Suite;

/** The keys and sequence number of one direction. Offsets name the start of a record's header. */
public abstract class RecordCipher {
  protected final Suite suite;
  protected final AeadKey aead;
  protected final byte[] nonce;

  private final Secret key;
  private final Secret iv;
  private long sequence;

  /** Takes ownership of both secrets. */
  protected RecordCipher(Suite suite, Secret key, Secret iv) {
    this.suite = suite;
    this.nonce = new byte[suite.id().aead().nonceLength()];
    this.aead = suite.aead().recordKey(key, suite.id().version());
    this.key = key;
    this.iv = iv;
  }

  /** Returns the bytes between the header and the ciphertext. */
  protected abstract int explicitNonceLength();

  /** Writes the header, and encrypts the plaintext that already lies in its place behind it. */
  protected abstract void seal(int type, ByteBuffer record, int offset, int plaintextLength);

  /** Decrypts one record. It does not {@link #advance()}, so that a record can be tried again. */
  protected abstract void open(
      ByteBuffer record, int offset, int bodyLength, ByteBuffer out, int outOffset)
      throws CryptoException;

  /** Returns by how much a record's body is longer than its plaintext. */
  protected final int expansion() {
    return explicitNonceLength() + suite.id().aead().tagLength();
  }

  protected final long sequence() {
    return sequence;
  }

  final void advance() {
    sequence = Math.incrementExact(sequence); // RFC 8446 section 5.3: it never wraps.
  }

  /** Sets {@link #nonce} for the current record. */
  protected final void computeNonce() {
    Suite.nonce(iv, sequence, nonce);
  }

  protected @Nullable Secret copyTrafficSecret() {
    return null;
  }

  final RecordKeys extract() {
    return new RecordKeys(key.copy(), iv.copy(), sequence, copyTrafficSecret());
  }

  protected void wipe() {
    key.wipe();
    iv.wipe();
    aead.wipe(); // This comes last, as a provider's code may throw.
  }
}
