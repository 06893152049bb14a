package org.mortisetls.cli.options;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PasswordOptionsTest {
  @Test
  void aPasswordFileIsReadAgainForAReload(@TempDir Path folder) throws IOException {
    PasswordOptions options = new PasswordOptions();
    for (String password : new String[] {"old", "new"}) {
      options.file = Files.writeString(folder.resolve("password"), password + "\n");
      assertArrayEquals(password.toCharArray(), options.get(null));
    }
  }
}
