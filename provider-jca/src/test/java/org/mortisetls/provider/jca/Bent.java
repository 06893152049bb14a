package org.mortisetls.provider.jca;

import java.security.NoSuchAlgorithmException;
import java.security.Provider;
import java.security.Security;

/** One of the JDK's providers under another name, with services changed or taken away. */
@SuppressWarnings("serial") // Never serialized.
final class Bent extends Provider {
  interface Maker {
    Object make() throws NoSuchAlgorithmException;
  }

  Bent(String original) {
    super("Bent", "1", "A changed copy of " + original);
    for (Service real : Security.getProvider(original).getServices()) {
      offer(real.getType(), real.getAlgorithm(), () -> real.newInstance(null));
    }
  }

  Bent with(String type, String algorithm, Maker maker) {
    offer(type, algorithm, maker);
    return this;
  }

  Bent without(String type) {
    getServices().stream()
        .filter(service -> service.getType().equals(type))
        .toList()
        .forEach(this::removeService);
    return this;
  }

  private void offer(String type, String algorithm, Maker maker) {
    putService(
        new Service(this, type, algorithm, "none", null, null) {
          @Override
          public Object newInstance(Object parameter) throws NoSuchAlgorithmException {
            return maker.make();
          }
        });
  }
}
