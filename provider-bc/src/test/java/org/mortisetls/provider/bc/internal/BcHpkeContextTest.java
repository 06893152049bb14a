package org.mortisetls.provider.bc.internal;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.reflect.Field;
import java.security.SecureRandom;
import org.bouncycastle.crypto.hpke.AEAD;
import org.bouncycastle.crypto.hpke.HPKEContext;
import org.junit.jupiter.api.Test;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.hpke.HpkeSetup;
import org.mortisetls.api.hpke.HpkeSuite;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.api.key.Secret;

class BcHpkeContextTest {
  @Test
  void exhaustedSequenceNumberIsRefused() throws Exception {
    BcHpke kem = new BcHpke(KemId.X25519);
    byte[] receiver = kem.derive(Secret.wrap(new byte[32])).publicKey();
    var sender =
        (BcHpkeContext.SenderSide)
            kem.setupSender(HpkeSetup.of(HpkeSuite.DEFAULT), receiver, new SecureRandom());
    open(AEAD.class, "seq").setLong(open(HPKEContext.class, "aead").get(sender.context()), -1);
    String message =
        assertThrows(CryptoException.class, () -> sender.seal(new byte[0], new byte[0]))
            .getMessage();
    assertTrue(message.contains("message limit reached"), message);
  }

  private static Field open(Class<?> owner, String name) throws NoSuchFieldException {
    Field field = owner.getDeclaredField(name);
    field.setAccessible(true);
    return field;
  }
}
