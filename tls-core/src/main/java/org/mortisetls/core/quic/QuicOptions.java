package org.mortisetls.core.quic;

import java.util.List;
import java.util.stream.Stream;
import org.mortisetls.api.error.ConfigException;

/** What a QUIC stack tells TLS about one connection. Immutable. */
public final class QuicOptions {
  private static final int LONGEST = 16 * 1024;

  private final byte[] transportParameters;
  private final byte[] earlyDataContext;
  private final List<String> coverProtocols;

  private QuicOptions(
      byte[] transportParameters, byte[] earlyDataContext, List<String> coverProtocols) {
    if (transportParameters.length > LONGEST || earlyDataContext.length > LONGEST) {
      throw new ConfigException(
          "transport parameters and their context are at most " + LONGEST + " bytes each");
    }
    this.transportParameters = transportParameters.clone();
    this.earlyDataContext = earlyDataContext.clone();
    this.coverProtocols = coverProtocols;
  }

  /** Sends {@code transportParameters}, in the encoding of RFC 9000 section 18. */
  public static QuicOptions of(byte[] transportParameters) {
    return new QuicOptions(transportParameters, new byte[0], List.of("h3"));
  }

  /**
   * Makes a server accept 0-RTT only under a ticket that it issued with the same {@code context}.
   * Put into it each limit that a client remembers for 0-RTT (RFC 9001 section 4.6.3).
   */
  public QuicOptions withEarlyDataContext(byte[] context) {
    return new QuicOptions(transportParameters, context, coverProtocols);
  }

  /**
   * Sets the ALPN protocols that observers see when an add-on hides the real hello inside a cover.
   * A QUIC server ends any handshake without a protocol, a cover's too. Default: {@code h3}.
   */
  public QuicOptions withCoverProtocols(String... protocols) {
    if (protocols.length == 0
        || !Stream.of(protocols).allMatch(name -> name.matches("[\\x00-\\xff]{1,255}"))) {
      throw new ConfigException("a cover needs ALPN protocols of 1 to 255 Latin-1 characters");
    }
    return new QuicOptions(transportParameters, earlyDataContext, List.of(protocols));
  }

  /** Returns the ALPN protocols of a cover hello. */
  public List<String> coverProtocols() {
    return coverProtocols;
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
