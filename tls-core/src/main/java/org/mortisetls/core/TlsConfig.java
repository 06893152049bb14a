package org.mortisetls.core;

import java.util.List;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.core.internal.handshake.Settings;
import org.mortisetls.core.internal.schedule.Suite;

/** What a config of either role tells of itself. Lists are in order of preference. */
public abstract sealed class TlsConfig permits ClientConfig, ServerConfig {
  private final Settings common;

  TlsConfig(Settings common) {
    this.common = common;
  }

  /**
   * Tells whether all the cryptography that this config will use runs in the approved mode of a
   * FIPS 140 module: its algorithms, key schedule, keys, randomness and tickets. The validation is
   * the module's; Mortise has none.
   */
  public final boolean isFips() {
    return unapproved().isEmpty();
  }

  abstract List<String> unapproved();

  /** Refuses a config that requires FIPS and falls short of it. */
  final void checkFips(CommonOptions options) {
    List<String> unapproved = options.requiresFips ? unapproved() : List.of();
    if (!unapproved.isEmpty()) {
      throw new ConfigException(
          "the config requires FIPS, but these are not approved: "
              + String.join(", ", unapproved)
              + ". CryptoProvider.onlyFips() leaves out the algorithms that are not");
    }
  }

  /** Returns the provider. */
  public final CryptoProvider provider() {
    return common.provider();
  }

  /** Returns the enabled versions, newest first. */
  public final List<ProtocolVersion> versions() {
    return common.versions();
  }

  /** Returns the enabled suites. */
  public final List<CipherSuite> cipherSuites() {
    return common.suites().stream().map(Suite::id).toList();
  }

  /** Returns the enabled groups. */
  public final List<NamedGroup> groups() {
    return List.copyOf(common.groupIds());
  }

  /** Returns the enabled signature schemes. */
  public final List<SignatureScheme> signatureSchemes() {
    return common.schemes();
  }

  /** Returns the ALPN protocols. */
  public final List<String> applicationProtocols() {
    return common.protocols();
  }
}
