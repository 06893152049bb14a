package org.mortisetls.api.error;

import java.security.GeneralSecurityException;

/**
 * A provider's refusal of its input: an invalid key or share, a wrong length, a tag that does not
 * match. A provider that is itself broken throws an unchecked exception instead.
 */
public final class CryptoException extends GeneralSecurityException {
  private static final long serialVersionUID = 1L;

  /** Creates a refusal. The message must not hold a secret. */
  public CryptoException(String message) {
    super(message);
  }

  /** Creates a refusal that the underlying library raised. */
  public CryptoException(String message, Throwable cause) {
    super(message, cause);
  }
}
