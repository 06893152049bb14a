package org.mortisetls.core.internal.files;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigInteger;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class PasswordsTest {
  @Test
  void thePartsOfOneFileShareALimitOnIterations() throws Exception {
    Passwords passwords = new Passwords("secret".toCharArray());
    Passwords.Attempt<Integer> slowest =
        password -> Optional.of(password.spend(BigInteger.valueOf(10_000_000)));
    for (int part = 0; part < 5; part++) {
      assertTrue(passwords.tryEach(slowest).isPresent());
    }
    String message =
        assertThrows(UnusableFileException.class, () -> passwords.tryEach(slowest)).getMessage();
    assertTrue(message.contains("iterations in all"), message);
  }
}
