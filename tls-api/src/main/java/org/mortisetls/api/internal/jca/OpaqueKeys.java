package org.mortisetls.api.internal.jca;

import java.security.PrivateKey;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.api.key.SigningKey;

/** The service that signs with a JCA key that cannot be exported. */
public interface OpaqueKeys {
  SigningKey signingKey(PrivateKey key, PublicKeyInfo publicKey) throws CryptoException;
}
