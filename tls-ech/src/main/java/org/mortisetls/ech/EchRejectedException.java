package org.mortisetls.ech;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.trust.ServerName;

/**
 * The server did not open the hidden hello, and proved that it speaks for the config's public name.
 * It was sent neither data nor a client certificate.
 */
public final class EchRejectedException extends TlsException {
  private static final long serialVersionUID = 1L;

  private final transient @Nullable EchConfigList retryConfigs;

  EchRejectedException(ServerName publicName, @Nullable EchConfigList retryConfigs) {
    super(
        EchProblem.ECH_REJECTED,
        publicName
            + (retryConfigs == null
                ? " offers no other ECH config"
                : " offers new ECH configs to retry with"));
    this.retryConfigs = retryConfigs;
  }

  /** Returns the configs for the next attempt. Without any, the server has turned ECH off. */
  public Optional<EchConfigList> retryConfigs() {
    return Optional.ofNullable(retryConfigs);
  }
}
