package org.mortisetls.core.quic;

import static java.util.Objects.requireNonNull;

import org.mortisetls.api.error.ConfigException;

/** What a QUIC stack tells TLS about one connection. Immutable. */
public final class QuicOptions {
  private static final int LONGEST = 16 * 1024;

  private final byte[] transportParameters;
  private final byte[] earlyDataContext;

  private final QuicVersion version;

  private QuicOptions(byte[] transportParameters, byte[] earlyDataContext, QuicVersion version) {
    this.version = version;
    if (transportParameters.length > LONGEST || earlyDataContext.length > LONGEST) {
      throw new ConfigException(
          "transport parameters and their context are at most " + LONGEST + " bytes each");
    }
    this.transportParameters = transportParameters.clone();
    this.earlyDataContext = earlyDataContext.clone();
  }

  /** Sends {@code transportParameters}, in the encoding of RFC 9000 section 18. */
  public static QuicOptions of(byte[] transportParameters) {
    return new QuicOptions(transportParameters, new byte[0], QuicVersion.V1);
  }

  /**
   * Makes a server accept 0-RTT only under a ticket that it issued with the same {@code context}.
   * Put into it each limit that a client remembers for 0-RTT (RFC 9001 section 4.6.3).
   */
  public QuicOptions withEarlyDataContext(byte[] context) {
    return new QuicOptions(transportParameters, context, version);
  }

  /**
   * Sets the version whose keys the connection derives. A session resumes only under its own
   * version. Default: 1.
   */
  public QuicOptions withVersion(QuicVersion version) {
    return new QuicOptions(transportParameters, earlyDataContext, requireNonNull(version));
  }

  /** Returns the version. */
  public QuicVersion version() {
    return version;
  }

  /** Returns our transport parameters. */
  public byte[] transportParameters() {
    return transportParameters.clone();
  }

  /** Returns the context that 0-RTT is tied to. */
  public byte[] earlyDataContext() {
    return earlyDataContext.clone();
  }
}
