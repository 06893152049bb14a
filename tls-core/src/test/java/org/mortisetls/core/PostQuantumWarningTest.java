package org.mortisetls.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;
import org.mortisetls.api.AeadAlgorithm;
import org.mortisetls.api.HashAlgorithm;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.core.testing.Peers;

class PostQuantumWarningTest {
  @Test
  void defaultGroupsWithoutAPostQuantumOneWarnOnce() throws Exception {
    CryptoProvider.Builder classical = CryptoProvider.builder("classical");
    CryptoProvider provider =
        classical
            .add(Peers.PROVIDER.keyExchange(NamedGroup.X25519).orElseThrow())
            .add(Peers.PROVIDER.aead(AeadAlgorithm.AES_128_GCM).orElseThrow())
            .add(Peers.PROVIDER.hash(HashAlgorithm.SHA_256).orElseThrow())
            .add(Peers.PROVIDER.signature(SignatureScheme.ECDSA_SECP256R1_SHA256).orElseThrow())
            .build();
    // Another test in this JVM may have had the one warning.
    Field warned = CommonOptions.class.getDeclaredField("WARNED");
    warned.setAccessible(true);
    ((AtomicBoolean) warned.get(null)).set(false);
    List<String> warnings = new ArrayList<>();
    Handler handler =
        new Handler() {
          @Override
          public void publish(LogRecord record) {
            warnings.add(record.getMessage());
          }

          @Override
          public void flush() {}

          @Override
          public void close() {}
        };
    Logger logger = Logger.getLogger("org.mortisetls");
    logger.addHandler(handler);
    try {
      Peers.client().build();
      ClientConfig.builder(provider).trust(Peers.ROOTS).groups(NamedGroup.X25519).build();
      assertEquals(List.of(), warnings);
      ClientConfig.builder(provider).trust(Peers.ROOTS).build();
      ServerConfig.builder(provider).identity(Peers.SERVER).build();
    } finally {
      logger.removeHandler(handler);
    }
    assertEquals(1, warnings.size());
    assertTrue(warnings.get(0).contains("classical has no post-quantum group"), warnings.get(0));
  }
}
