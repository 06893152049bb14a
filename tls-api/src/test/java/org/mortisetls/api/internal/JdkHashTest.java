package org.mortisetls.api.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.security.MessageDigest;
import java.security.Provider;
import java.security.ProviderException;
import java.security.Security;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;

class JdkHashTest {
  /** A provider whose hash fails, as that of a token does once it is pulled out. */
  private static final class LostToken extends Provider {
    private static final long serialVersionUID = 1;

    LostToken() {
      super("LostToken", "1", "");
      putService(
          new Service(this, "MessageDigest", "SHA-256", "none", null, null) {
            @Override
            public Object newInstance(Object parameter) {
              throw new ProviderException("the token is gone");
            }
          });
    }
  }

  @Test
  void aProviderThatIsInstalledFirstIsNotAsked() {
    Provider token = new LostToken();
    Security.insertProviderAt(token, 1);
    try {
      assertThrows(ProviderException.class, () -> MessageDigest.getInstance("SHA-256"));
      String expected = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";
      byte[] abc = "abc".getBytes(US_ASCII);
      assertEquals(expected, HexFormat.of().formatHex(JdkHash.sha256(abc)));
      // That may have used an idle instance. This looks one up each time.
      assertEquals(expected, HexFormat.of().formatHex(JdkHash.of("SHA-256", abc)));
    } finally {
      Security.removeProvider(token.getName());
    }
  }
}
