package org.mortisetls.jsse;

import java.security.GeneralSecurityException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import org.mortisetls.api.AeadAlgorithm;
import org.mortisetls.api.crypto.Aead;
import org.mortisetls.api.crypto.AeadKey;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.key.Secret;

/** Remembers every cipher key that a Mortise context makes. */
final class KeyWatch {
  private final List<Secret> keys = new CopyOnWriteArrayList<>();

  private record Watched(Aead real, List<Secret> keys) implements Aead {
    @Override
    public String library() {
      return real.library();
    }

    @Override
    public AeadAlgorithm algorithm() {
      return real.algorithm();
    }

    @Override
    public AeadKey key(Secret key) {
      keys.add(key);
      return real.key(key);
    }
  }

  SSLContext context() throws GeneralSecurityException {
    CryptoProvider real = CryptoProvider.find();
    CryptoProvider.Builder watched = CryptoProvider.builder("watched");
    real.aeads().forEach(cipher -> watched.add(new Watched(real.aead(cipher).orElseThrow(), keys)));
    var context = SSLContext.getInstance("TLS", new MortiseProvider(watched.build().over(real)));
    context.init(new KeyManager[] {Pki.SERVER_KEYS}, new TrustManager[] {Pki.TRUST}, null);
    return context;
  }

  int made() {
    return keys.size();
  }

  int unwiped() {
    int count = 0;
    for (Secret key : keys) {
      try {
        key.requireUnwiped();
        count++;
      } catch (IllegalStateException wiped) {
        // That is what the callers hope for.
      }
    }
    return count;
  }
}
