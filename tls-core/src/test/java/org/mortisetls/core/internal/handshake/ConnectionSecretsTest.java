package org.mortisetls.core.internal.handshake;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import org.junit.jupiter.api.Test;
import org.mortisetls.api.key.Secret;

class ConnectionSecretsTest {
  private final ConnectionSecrets secrets = new ConnectionSecrets();
  private final byte[] passing = {1};
  private final byte[] lasting = {1};

  private void register() {
    secrets.wipeAtEnd(Secret.wrap(passing)::wipe);
    secrets.keepUntilFailure(Secret.wrap(lasting));
  }

  @Test
  void aWiperThatThrowsSparesNoOtherSecret() {
    secrets.wipeAtEnd(
        () -> {
          throw new IllegalStateException("a provider's fault");
        });
    register();
    secrets.endHandshake();
    assertArrayEquals(new byte[] {0, 1}, new byte[] {passing[0], lasting[0]});
  }

  @Test
  void whatArrivesAfterAFailureIsWipedAtOnce() {
    secrets.wipeAll();
    register();
    assertArrayEquals(new byte[] {0, 0}, new byte[] {passing[0], lasting[0]});
  }
}
