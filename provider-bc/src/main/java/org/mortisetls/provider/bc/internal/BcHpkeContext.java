package org.mortisetls.provider.bc.internal;

import org.bouncycastle.crypto.InvalidCipherTextException;
import org.bouncycastle.crypto.hpke.HPKEContext;
import org.bouncycastle.crypto.hpke.HPKEContextWithEncapsulation;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.hpke.HpkeContext;
import org.mortisetls.api.hpke.HpkeSuite;
import org.mortisetls.api.key.Secret;

/** Bouncy Castle's context, held to one role. It throws unchecked once it has no nonce left. */
interface BcHpkeContext extends HpkeContext {
  HPKEContext context();

  @Override
  default Secret export(byte[] exporterContext, int length) {
    return Secret.wrap(context().export(exporterContext, length));
  }

  record SenderSide(HpkeSuite suite, HPKEContextWithEncapsulation context)
      implements BcHpkeContext, HpkeContext.Sealing {
    @Override
    public byte[] enc() {
      return context.getEncapsulation();
    }

    @Override
    public byte[] seal(byte[] aad, byte[] plaintext) throws CryptoException {
      try {
        return context.seal(aad, plaintext);
      } catch (InvalidCipherTextException | IllegalStateException e) {
        throw new CryptoException(suite.aead() + " could not seal: " + e.getMessage(), e);
      }
    }
  }

  record ReceiverSide(HpkeSuite suite, HPKEContext context)
      implements BcHpkeContext, HpkeContext.Opening {
    @Override
    public byte[] open(byte[] aad, byte[] ciphertext) throws CryptoException {
      try {
        return context.open(aad, ciphertext);
      } catch (InvalidCipherTextException e) {
        throw new CryptoException("the " + suite.aead() + " ciphertext is not authentic", e);
      } catch (IllegalStateException e) {
        throw new CryptoException(suite.aead() + " could not open: " + e.getMessage(), e);
      }
    }
  }
}
