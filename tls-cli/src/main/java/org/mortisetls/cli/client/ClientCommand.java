package org.mortisetls.cli.client;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.mortisetls.cli.io.Hosts;
import org.mortisetls.cli.io.Terminal;
import org.mortisetls.cli.options.TlsOptions;
import org.mortisetls.cli.options.Values;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ClientConnection;
import org.mortisetls.core.Destination;
import org.mortisetls.core.TlsStream;
import org.mortisetls.core.handshake.EarlyDataStatus;
import org.mortisetls.core.keys.KeyFiles;
import org.mortisetls.core.trust.ServerName;
import org.mortisetls.ech.Ech;
import org.mortisetls.ech.EchConfigList;
import org.mortisetls.ech.EchRejectedException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Connects, and joins the connection to standard input and output. */
@Command(
    name = "client",
    description = "Connect to a TLS server, and join it to standard input and output.")
public final class ClientCommand implements Callable<Integer> {

  @Parameters(
      paramLabel = "HOST",
      converter = Target.Converter.class,
      description = "A DNS name or an IP address, HOST:PORT, or an https URL.")
  @SuppressWarnings("NullAway.Init")
  Target target;

  @Option(
      names = "--server-name",
      paramLabel = "NAME",
      description = "The name to send and verify, if not HOST.")
  @Nullable ServerName serverName;

  @Option(
      names = "--http",
      description = "Send a GET for / or the URL's path, in place of standard input.")
  boolean http;

  @Mixin AuthenticationOptions authentication = new AuthenticationOptions();

  @Option(
      names = "--cache",
      paramLabel = "FILE",
      description = "Keep sessions here, to resume them in later runs.")
  @Nullable Path cacheFile;

  @Option(names = "--no-tickets", description = "Neither ask for session tickets nor use them.")
  boolean noTickets;

  @Option(
      names = "--early-data",
      paramLabel = "FILE",
      description =
          "Send this first: as 0-RTT data where a cached session allows. It may be replayed.")
  @Nullable Path earlyDataFile;

  @Mixin EchOptions ech = new EchOptions();

  @Option(
      names = "--dns-server",
      paramLabel = "ADDRESS:PORT",
      description = "The resolver for HOST and --ech-dns. Default: the system's.")
  @Nullable InetSocketAddress dnsServer;

  @Option(
      names = "--doh-server",
      paramLabel = "URL",
      description = "The same, over HTTPS. The JVM's roots must accept it.")
  @Nullable URI dohServer;

  @Mixin TlsOptions tls = new TlsOptions();

  private final Terminal terminal;

  /** Creates the command. */
  public ClientCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    int port = tls.port(target.address(), 1);
    Values.require(
        earlyDataFile == null || (cacheFile != null && !noTickets),
        "--early-data needs --cache, and tickets");
    ech.check();
    if (!http && !target.path().equals("/")) {
      terminal.warn("warning: the URL's path is requested only with --http");
    }
    Dns dns = Dns.of(dnsServer, dohServer);
    ClientConfig.Builder config = tls.configure(ClientConfig.builder(tls.provider()), terminal);
    authentication.configure(config, name(), tls, terminal);
    if (noTickets) {
      config.tickets(false);
    }
    byte[] earlyData = new byte[0];
    if (earlyDataFile != null) {
      earlyData = KeyFiles.readBytes(earlyDataFile);
      config.enableEarlyData();
    }
    try (SessionFile sessions = cacheFile == null ? null : SessionFile.open(cacheFile)) {
      if (sessions != null) {
        config.sessionStore(sessions.cache());
      }
      ech.addon(name(), port, dns, tls.provider()).ifPresent(config::with);
      converse(
          config,
          new Dialer(target.address().host(), port, dns, tls.handshakeTimeout()),
          earlyData);
    }
    return 0;
  }

  private ServerName name() {
    return serverName == null ? target.address().host() : serverName;
  }

  private void converse(ClientConfig.Builder config, Dialer dialer, byte[] earlyData)
      throws IOException {
    try {
      converse(config.build(), dialer, earlyData);
    } catch (EchRejectedException rejection) {
      EchConfigList fresh = ech.retryConfigs(rejection, tls.provider());
      terminal.warn(
          "the server rejected ECH; trying once more with its new config " + fresh.toBase64());
      converse(config.with(Ech.client(fresh)).build(), dialer, earlyData);
    }
  }

  private void converse(ClientConfig config, Dialer dialer, byte[] earlyData) throws IOException {
    ClientConnection connection =
        config.newConnection(Destination.of(name().toString()).withPort(dialer.port()));
    int sentEarly =
        earlyData.length == 0 ? 0 : connection.writeEarlyData(ByteBuffer.wrap(earlyData));
    try (Socket socket = dialer.dial();
        TlsStream stream = TlsStream.over(connection, socket)) {
      Conversation conversation = new Conversation(stream, socket, terminal);
      conversation.handshake(tls.handshakeTimeout());
      if (tls.postHandshakeAuth()) {
        conversation.expectCertificateRequest(connection);
      }
      tls.summarize(connection, terminal);
      int delivered = connection.earlyDataStatus() == EarlyDataStatus.ACCEPTED ? sentEarly : 0;
      InputStream first =
          new ByteArrayInputStream(earlyData, delivered, earlyData.length - delivered);
      if (http) {
        conversation.request(first, new ByteArrayInputStream(httpRequest()));
      } else {
        conversation.stream(first, terminal.in());
      }
    }
  }

  private byte[] httpRequest() {
    int port = tls.port(target.address(), 1);
    String authority = Hosts.spell(name()) + (port == TlsOptions.HTTPS_PORT ? "" : ":" + port);
    return ("GET "
            + target.path()
            + " HTTP/1.1\r\nHost: "
            + authority
            + "\r\nUser-Agent: mortise\r\nConnection: close\r\n\r\n")
        .getBytes(US_ASCII);
  }
}
