package org.mortisetls.ech;

import java.io.IOException;
import java.net.Socket;
import java.util.Optional;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ClientConnection;
import org.mortisetls.core.TlsStream;
import org.mortisetls.core.handshake.ClientAddon;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.handshake.ServerAddon;

/** The add-ons that turn Encrypted Client Hello on, for a config builder's {@code with}. */
public final class Ech {
  /** Opens a new connection to one server. */
  @FunctionalInterface
  public interface Dialer {
    /** Returns a connected socket. */
    Socket dial() throws IOException;
  }

  private Ech() {}

  /** Hides every hello under one of {@code configs}. */
  public static ClientAddon client(EchConfigList configs) {
    Optional<EchConfigList> always = Optional.of(configs);
    return client(name -> always);
  }

  /** Hides every hello. A server that {@code source} has no usable config for is not contacted. */
  public static ClientAddon client(EchConfigSource source) {
    return new ClientSeam(source, false);
  }

  /**
   * Hides the hello wherever {@code source} has configs. Any other server is sent its name in the
   * clear, with a GREASE extension, as browsers do.
   */
  public static ClientAddon clientWherePublished(EchConfigSource source) {
    return new ClientSeam(source, true);
  }

  /** Hides nothing, but sends an extension that makes real use of ECH stand out less. */
  public static ClientAddon grease() {
    return clientWherePublished(name -> Optional.empty());
  }

  /** Opens hellos with the keys that their config id names. */
  public static ServerAddon server(EchKeys keys) {
    return new ServerSeam(keys, false);
  }

  /** Tries every key on every hello, for clients that send a random config id. */
  public static ServerAddon serverWithTrialDecryption(EchKeys keys) {
    return new ServerSeam(keys, true);
  }

  /**
   * Serves behind a client-facing server, which opens the hellos and passes them on, as an {@link
   * EchRelay} does. A backend needs no ECH key. It refuses a hello that is still encrypted, and so
   * also one with GREASE (RFC 9849 section 7).
   */
  public static ServerAddon backend() {
    return new BackendSeam();
  }

  /** Returns what became of ECH on a connection. */
  public static EchStatus status(ConnectionInfo info) {
    return info.detail(EchStatus.class).orElse(EchStatus.NONE);
  }

  /**
   * Connects with ECH, whatever {@code config} says of it. If the server rejects that and offers
   * new configs, connects once more with those. It never goes on without ECH. An {@link
   * EchConfigLookup} is asked about the port that the dialled socket is connected to.
   *
   * @throws EchRejectedException if the server offers nothing usable, or rejects that as well
   */
  public static TlsStream connect(
      ClientConfig config, EchConfigSource source, String serverName, Dialer dialer)
      throws IOException {
    try {
      return attempt(config, source, serverName, dialer);
    } catch (EchRejectedException rejection) {
      EchConfigList fresh =
          rejection
              .retryConfigs()
              .filter(list -> list.isUsableWith(config.provider()))
              .orElseThrow(() -> rejection);
      return attempt(config, name -> Optional.of(fresh), serverName, dialer);
    }
  }

  private static TlsStream attempt(
      ClientConfig config, EchConfigSource source, String serverName, Dialer dialer)
      throws IOException {
    ClientConfig hiding = config.toBuilder().with(client(source)).build();
    if (source instanceof EchConfigLookup) { // Only the socket knows the port.
      return TlsStream.client(hiding, serverName, dialer.dial());
    }
    // The connection comes first, so that a server without a usable config is not even dialled.
    ClientConnection connection = hiding.newConnection(serverName);
    return TlsStream.establish(connection, dialer.dial());
  }
}
