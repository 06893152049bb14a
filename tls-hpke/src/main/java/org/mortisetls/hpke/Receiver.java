package org.mortisetls.hpke;

import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.hpke.HpkeContext;
import org.mortisetls.api.hpke.HpkeSuite;

/** Opens a series of messages, in the order in which they were sealed. Threads may share one. */
public final class Receiver extends Context {
  private final HpkeContext.Opening state;

  Receiver(HpkeSuite suite, HpkeContext.Opening state) {
    super(suite, state);
    this.state = state;
  }

  /**
   * Opens the next message. After a failure the context still awaits that message.
   *
   * @throws CryptoException if the message is not authentic, or the sequence number is exhausted
   */
  public synchronized byte[] open(byte[] aad, byte[] ciphertext) throws CryptoException {
    checkCipher();
    if (ciphertext.length < suite().aead().tagLength()) {
      throw new CryptoException("the " + suite().aead() + " ciphertext is shorter than its tag");
    }
    return state.open(aad, ciphertext);
  }
}
