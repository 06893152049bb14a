package org.mortisetls.core.internal.handshake;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.spi.ExtensionType;
import org.mortisetls.core.internal.spi.Extensions;
import org.mortisetls.core.internal.spi.WireReader;
import org.mortisetls.core.quic.QuicOptions;
import org.mortisetls.core.quic.QuicVersion;

/** The transport parameters of both ends of a QUIC connection (RFC 9001 section 8.2). */
public final class QuicParameters {
  private final QuicVersion originalVersion;
  private volatile QuicOptions own;
  private volatile byte @Nullable [] peer;

  public QuicParameters(QuicOptions own) {
    this.own = own;
    this.originalVersion = own.version();
  }

  /**
   * Returns the version of the client's first packet, to which its ticket and 0-RTT data belong
   * (RFC 9369 sections 4.1 and 5).
   */
  public QuicVersion originalVersion() {
    return originalVersion;
  }

  public void negotiate(QuicOptions negotiated) {
    own = negotiated;
  }

  public QuicOptions own() {
    return own;
  }

  /** Returns the peer's parameters or, while 0-RTT is on offer, those of the resumed session. */
  public Optional<byte[]> peer() {
    return Optional.ofNullable(peer);
  }

  /** Takes the peer's parameters from its ClientHello or EncryptedExtensions. */
  public void read(Extensions extensions) throws TlsException {
    peer = extensions.require(ExtensionType.QUIC_TRANSPORT_PARAMETERS, WireReader::rest);
  }

  /** Takes the parameters that a session remembers, for its 0-RTT data. */
  public void recall(byte[] remembered) {
    peer = remembered;
  }
}
