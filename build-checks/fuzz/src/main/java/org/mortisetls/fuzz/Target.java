package org.mortisetls.fuzz;

import java.util.List;
import org.mortisetls.core.internal.spi.Role;

/** Something to fuzz. */
interface Target {
  /** Returns inputs that the product accepts, for the fuzzer to start from. */
  List<byte[]> seeds() throws Exception;

  /** Tells whether the product accepted {@code input}. Whatever this throws is a finding. */
  boolean accepts(byte[] input) throws Exception;

  static Target named(String name) throws Exception {
    return switch (name) {
      case "key-files" -> new KeyFileTarget();
      case "certificates" -> new CertificateTarget();
      case "scts" -> new SctTarget();
      case "log-lists" -> new LogListTarget();
      case "stored" -> new StoredTarget();
      case "client" -> new ConnectionTarget(Role.CLIENT);
      case "server" -> new ConnectionTarget(Role.SERVER);
      case "kernel" -> new KernelTarget();
      case "messages" -> new MessageTarget();
      default -> throw new IllegalArgumentException("no target is called " + name);
    };
  }
}
