package org.mortisetls.frameworks;

import java.nio.file.Path;
import java.security.KeyStore;

/** Moves the key of a PKCS#12 file into the installed token, and fails if it can come out again. */
final class TokenImport {
  private TokenImport() {}

  public static void main(String[] arguments) throws Exception {
    char[] password = arguments[1].toCharArray();
    KeyStore file = KeyStore.getInstance(Path.of(arguments[0]).toFile(), password);
    KeyStore token = KeyStore.getInstance("PKCS11");
    token.load(null, password);
    token.setKeyEntry(
        "leaf", file.getKey("leaf", password), null, file.getCertificateChain("leaf"));
    if (token.getKey("leaf", null).getEncoded() != null) {
      throw new IllegalStateException("the token exports its key");
    }
  }
}
