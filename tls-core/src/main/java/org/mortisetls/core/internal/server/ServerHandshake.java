package org.mortisetls.core.internal.server;

import static org.mortisetls.api.ProtocolVersion.TLS_1_2;
import static org.mortisetls.api.ProtocolVersion.TLS_1_3;
import static org.mortisetls.core.internal.handshake.State.expect;
import static org.mortisetls.core.internal.spi.MessageType.CLIENT_HELLO;

import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.error.Incompatibility;
import org.mortisetls.api.error.LocalFailure;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.internal.Registry;
import org.mortisetls.core.handshake.ClientHelloInfo;
import org.mortisetls.core.internal.handshake.Engine;
import org.mortisetls.core.internal.handshake.Handshake;
import org.mortisetls.core.internal.handshake.Paused;
import org.mortisetls.core.internal.handshake.State;
import org.mortisetls.core.internal.schedule.Transcript;
import org.mortisetls.core.internal.spi.ClientHello;
import org.mortisetls.core.internal.spi.CodeList;
import org.mortisetls.core.internal.spi.ExtensionType;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.ServerHelloSeam;
import org.mortisetls.core.internal.wire.Candidates;

/**
 * The start of a server's handshake, before the version is known. A ClientHello passes through
 * readClientHello, selectConfig and selectVersion, and goes on in {@link Tls13Server} or {@link
 * Tls12Server}.
 */
public final class ServerHandshake {
  /** TLS_FALLBACK_SCSV (RFC 7507). */
  private static final int FALLBACK_SIGNAL = 0x5600;

  private static final int SSL_3 = 0x0300;

  /** Picks the settings for a client. */
  public interface Chooser {
    CompletionStage<ServerSettings> choose(ClientHelloInfo hello) throws TlsException;
  }

  private final Engine engine;
  private final ServerHelloSeam.Opener opener;
  private final Chooser chooser;

  private ServerHandshake(Engine engine, ServerHelloSeam.Opener opener, Chooser chooser) {
    this.engine = engine;
    this.opener = opener;
    this.chooser = chooser;
  }

  /** Returns the state that waits for a hello, and reads it as {@code front} would. */
  public static State start(Engine engine, @Nullable ServerSettings front, Chooser chooser) {
    ServerHelloSeam.Opener opener = ServerHelloSeam.Opener.PLAIN;
    if (front != null) {
      engine.configure(front.common());
      if (front.helloSeam() != null) {
        opener =
            front
                .helloSeam()
                .start(front.common().environment(engine.transport().quic().isPresent()));
        engine.secrets().wipeAtEnd(opener::wipe);
      }
    }
    return expect(CLIENT_HELLO, new ServerHandshake(engine, opener, chooser)::readClientHello);
  }

  private State readClientHello(Message message) throws TlsException {
    engine.diagnostics().begin();
    return open(
        engine,
        opener,
        message,
        hello -> selectConfig(new ReceivedClientHello(hello, message.encoded().length)));
  }

  /**
   * Parses a ClientHello, and hands {@code next} that or the inner hello which an add-on finds in
   * it.
   */
  static State open(
      Engine engine, ServerHelloSeam.Opener opener, Message message, State.Next<ClientHello> next)
      throws TlsException {
    ClientHello received = ClientHello.parse(message);
    engine.requireMessageBoundary();
    return Paused.until(
        opener.open(received),
        LocalFailure.PRIVATE_KEY_FAILED,
        hello -> {
          if (!hello.equals(received)) {
            engine.diagnostics().trace().inner(hello);
          }
          return next.with(hello);
        });
  }

  private State selectConfig(ReceivedClientHello request) throws TlsException {
    engine.diagnostics().wanted(request.serverName().orElse(null));
    return Paused.until(
        chooser.choose(request),
        LocalFailure.INTERNAL_ERROR,
        settings -> selectVersion(settings, request));
  }

  /** RFC 8446 section 4.2.1. */
  private State selectVersion(ServerSettings settings, ReceivedClientHello request)
      throws TlsException {
    engine.configure(settings.common());
    ClientHello hello = request.hello();
    Handshake handshake = new Handshake(engine, settings.common()).on(hello, new Transcript());
    handshake.padHandshakeTo(opener.paddingBlock());
    opener.status().ifPresent(status -> handshake.trace().note(() -> "inner hello: " + status));
    ProtocolVersion version =
        Candidates.first(request.versions(), handshake::speaks)
            .orElseThrow(
                () ->
                    new TlsException(
                        Incompatibility.NO_COMMON_VERSION,
                        "the client offers "
                            + settings
                                .common()
                                .names()
                                .of(Registry.VERSIONS, request.versionCodes())
                            + ", and we speak "
                            + settings.common().versions()
                            + (request.versions().isEmpty()
                                ? "; versions before TLSv1.2 are obsolete, and never supported"
                                : "")));
    if (hello.legacyVersion() <= SSL_3) { // RFC 8446 appendix D.5
      throw new TlsException(Misbehavior.WRONG_LEGACY_VERSION, CodeList.hex(hello.legacyVersion()));
    }
    handshake.selectVersion(version);
    handshake
        .trace()
        .note(
            () ->
                "version "
                    + version
                    + ": the newest of the client's "
                    + request.versions()
                    + " that we speak");
    if (handshake.quic().isEmpty()
        && hello.extensions().has(ExtensionType.QUIC_TRANSPORT_PARAMETERS)) {
      // RFC 9001 section 8.2
      throw new TlsException(
          Misbehavior.UNSOLICITED_EXTENSION, "QUIC transport parameters outside QUIC");
    }
    if (version == TLS_1_2
        && hello.suites().contains(FALLBACK_SIGNAL)
        && handshake.speaks(TLS_1_3)) {
      throw new TlsException(Misbehavior.INAPPROPRIATE_FALLBACK);
    }
    ServerSelector selector = new ServerSelector(handshake, settings, opener, request, version);
    return version == TLS_1_3 ? Tls13Server.start(selector) : Tls12Server.start(selector);
  }
}
