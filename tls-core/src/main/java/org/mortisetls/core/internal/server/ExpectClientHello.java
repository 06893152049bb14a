package org.mortisetls.core.internal.server;

import java.util.concurrent.CompletionStage;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.error.Incompatibility;
import org.mortisetls.api.error.LocalFailure;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.handshake.ClientHelloInfo;
import org.mortisetls.core.internal.handshake.Engine;
import org.mortisetls.core.internal.handshake.Handshake;
import org.mortisetls.core.internal.handshake.Paused;
import org.mortisetls.core.internal.handshake.State;
import org.mortisetls.core.internal.schedule.Transcript;
import org.mortisetls.core.internal.wire.ClientHello;
import org.mortisetls.core.internal.wire.CodeList;
import org.mortisetls.core.internal.wire.ExtensionType;
import org.mortisetls.core.internal.wire.Message;

/** The server's first state: it opens the hello, has the config chosen, and selects the version. */
public record ExpectClientHello(Engine engine, ServerHelloSeam.Opener opener, Chooser chooser)
    implements State.Expecting {
  /** TLS_FALLBACK_SCSV (RFC 7507). */
  private static final int FALLBACK_SIGNAL = 0x5600;

  private static final int SSL_3 = 0x0300;

  /** Picks the settings for a client. */
  public interface Chooser {
    CompletionStage<ServerSettings> choose(ClientHelloInfo hello) throws TlsException;
  }

  @Override
  public State receive(Message message) throws TlsException {
    ClientHello received = ClientHello.parse(message);
    engine.requireMessageBoundary();
    return opener.open(
        received,
        hello -> {
          ClientRequest request = new ClientRequest(hello);
          return Paused.until(
              chooser.choose(request),
              LocalFailure.INTERNAL_ERROR,
              settings -> negotiate(settings, request));
        });
  }

  private State negotiate(ServerSettings settings, ClientRequest request) throws TlsException {
    Handshake handshake = new Handshake(engine, settings.common());
    handshake.runOn(request.hello(), new Transcript());
    handshake.terms().serverName = request.serverName().orElse(null);
    opener.begin(handshake);
    ServerContext context = new ServerContext(handshake, settings, opener, request);
    ProtocolVersion version =
        request.versions().stream()
            .filter(handshake::speaks)
            .findFirst()
            .orElseThrow(
                () ->
                    new TlsException(
                        Incompatibility.NO_COMMON_VERSION,
                        "the client offers "
                            + (request.versions().isEmpty()
                                ? "neither TLSv1.2 nor TLSv1.3"
                                : request.versions())));
    if (request.hello().legacyVersion() <= SSL_3) { // RFC 8446 appendix D.5
      throw new TlsException(
          Misbehavior.WRONG_LEGACY_VERSION, CodeList.hex(request.hello().legacyVersion()));
    }
    engine.select(version);
    if (handshake.quic().isEmpty()
        && request
            .extensions()
            .has(ExtensionType.QUIC_TRANSPORT_PARAMETERS)) { // RFC 9001 section 8.2
      throw new TlsException(
          Misbehavior.UNSOLICITED_EXTENSION, "QUIC transport parameters outside QUIC");
    }
    if (version == ProtocolVersion.TLS_1_3) {
      return new Negotiation(context).answer();
    }
    if (request.hello().suites().contains(FALLBACK_SIGNAL)
        && handshake.speaks(ProtocolVersion.TLS_1_3)) {
      throw new TlsException(Misbehavior.INAPPROPRIATE_FALLBACK);
    }
    handshake.transcript().add(request.hello().message());
    return settings.tls12().start(context);
  }
}
