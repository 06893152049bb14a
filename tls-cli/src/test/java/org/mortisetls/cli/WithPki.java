package org.mortisetls.cli;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a folder, with a CA and a certificate for localhost. */
abstract class WithPki {
  @TempDir Path folder;
  Pki pki;

  @BeforeEach
  void makePki() {
    pki = Pki.make(folder.resolve("pki"));
  }

  Server echoServer(Object... options) throws InterruptedException {
    return new Server(pki.serves(), List.of(options), "echo");
  }

  /** Issues another leaf under the same CA. */
  Pki sibling(String name, Object... options) {
    return Pki.make(folder.resolve(name), "--ca", pki.folder(), List.of(options));
  }
}
