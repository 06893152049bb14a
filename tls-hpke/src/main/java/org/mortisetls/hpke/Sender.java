package org.mortisetls.hpke;

import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.hpke.HpkeContext;
import org.mortisetls.api.hpke.HpkeSuite;

/**
 * Seals a series of messages, which the receiver must open in the same order. Threads may share
 * one.
 */
public final class Sender extends Context {
  private final HpkeContext.Sealing state;

  Sender(HpkeSuite suite, HpkeContext.Sealing state) {
    super(suite, state);
    this.state = state;
  }

  /** Returns the encapsulated key, from which the receiver sets up its side. */
  public byte[] enc() {
    return state.enc();
  }

  /**
   * Seals the next message.
   *
   * @param aad bytes that are authenticated but not sent
   * @throws CryptoException if the sequence number is exhausted
   */
  public synchronized byte[] seal(byte[] aad, byte[] plaintext) throws CryptoException {
    checkCipher();
    return state.seal(aad, plaintext);
  }
}
