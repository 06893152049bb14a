package org.mortisetls.fuzz;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.AlertReceivedException;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.Acceptor;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.handshake.ClientHelloInfo;
import org.mortisetls.core.internal.handshake.MessageFilter;
import org.mortisetls.core.internal.spi.Role;
import org.mortisetls.core.quic.QuicOptions;
import org.mortisetls.core.quic.QuicVersion;
import org.mortisetls.core.session.TicketKey;
import org.mortisetls.core.session.TicketKeys;
import org.mortisetls.ech.EchRejectedException;

/** Makes the ends of one scenario, each time in the same state and with the same randomness. */
final class Stage {
  private static final QuicOptions QUIC = QuicOptions.of(new byte[] {1, 1, 0});
  private static final int MOST_ROUNDS = 32;

  final Scenario scenario;
  final Shelf clientSessions = new Shelf();
  final Shelf serverSessions = new Shelf();

  private final SeededRandom clientRandom = new SeededRandom(0);
  private final SeededRandom serverRandom = new SeededRandom(0);
  private final Map<Role, MessageFilter> filters = new EnumMap<>(Role.class);
  private final ClientConfig client;
  private final ServerConfig server;

  Stage(Scenario scenario, CryptoProvider provider) throws Exception {
    this.scenario = scenario;
    Configs configs = new Configs(scenario, provider);
    if (scenario.has(Feature.SESSION_STORE)) {
      configs.server.sessionStore(serverSessions.forServer());
    } else {
      configs.server.ticketKeys(TicketKeys.of(TicketKey.generate(serverRandom)));
    }
    client =
        configs
            .client
            .random(clientRandom)
            .sessionStore(clientSessions)
            .with(filterOf(Role.CLIENT))
            .build();
    server = configs.server.random(serverRandom).ticketCount(1).with(filterOf(Role.SERVER)).build();
    if (scenario.has(Feature.RESUMPTION)) {
      converse();
      clientSessions.offer(clientSessions.newest());
      if (scenario.has(Feature.SESSION_STORE) && !scenario.has(Feature.FORGETFUL_SERVER)) {
        serverSessions.offer(serverSessions.newest());
      }
    }
  }

  static List<Stage> all(CryptoProvider provider) throws Exception {
    List<Stage> stages = new ArrayList<>();
    for (Scenario scenario : Scenario.values()) {
      stages.add(new Stage(scenario, provider));
    }
    return stages;
  }

  private MessageFilter filterOf(Role role) {
    return message -> filters.getOrDefault(role, MessageFilter.NONE).apply(message);
  }

  /** Changes what the end in {@code role} sends from now on, before it is hashed and sealed. */
  void filter(Role role, MessageFilter filter) {
    filters.put(role, filter);
  }

  End end(Role role) throws TlsException {
    boolean quic = scenario.has(Feature.QUIC);
    QuicOptions options = scenario.has(Feature.QUIC_V2) ? QUIC.withVersion(QuicVersion.V2) : QUIC;
    if (role == Role.CLIENT) {
      clientRandom.restart(1);
      return quic
          ? new QuicEnd(client.newQuicConnection(Pki.NAME, options), () -> {})
          : new RecordEnd(client.newConnection(Pki.NAME), () -> {});
    }
    serverRandom.restart(2);
    CompletableFuture<ServerConfig> choice = new CompletableFuture<>();
    Acceptor acceptor =
        Acceptor.of(
            server,
            hello -> {
              inspect(hello);
              return choice;
            });
    Runnable choose = () -> choice.complete(server);
    return quic
        ? new QuicEnd(acceptor.newQuicConnection(options), choose)
        : new RecordEnd(acceptor.newConnection(), choose);
  }

  private static void inspect(ClientHelloInfo hello) {
    hello.serverName();
    hello.applicationProtocols();
    hello.versions();
    hello.cipherSuites();
    hello.groups();
    hello.signatureSchemes();
    hello.pskIdentities();
  }

  /** What each end sent, and whether both came to the end that the scenario has. */
  record Conversation(
      ByteArrayOutputStream ofClient, ByteArrayOutputStream ofServer, boolean completed) {
    byte[] sentBy(Role role) {
      return (role == Role.CLIENT ? ofClient : ofServer).toByteArray();
    }
  }

  Conversation converse() throws TlsException {
    return converse(flight -> flight);
  }

  /** Runs both ends until they rest, with the client's first flight changed on the wire. */
  Conversation converse(UnaryOperator<byte[]> firstFlight) throws TlsException {
    End client = end(Role.CLIENT);
    End server = end(Role.SERVER);
    var fromClient = new ByteArrayOutputStream();
    var fromServer = new ByteArrayOutputStream();
    for (int round = 0; round < MOST_ROUNDS; round++) {
      byte[] request = round == 0 ? firstFlight.apply(client.output()) : client.output();
      server.input(request);
      byte[] answer = server.output();
      client.input(answer);
      fromClient.writeBytes(request);
      fromServer.writeBytes(answer);
      if (request.length + answer.length == 0) {
        return new Conversation(fromClient, fromServer, completed(client) && completed(server));
      }
    }
    throw new AssertionError("the two ends never come to rest");
  }

  boolean completed(End end) {
    Optional<TlsException> failure = end.endpoint().failure();
    if (scenario.has(Feature.STALE_ECH_CONFIG) && failure.isPresent()) {
      return failure.get() instanceof EchRejectedException
          || (failure.get() instanceof AlertReceivedException heard
              && heard.alert().equals(Alert.ECH_REQUIRED));
    }
    return failure.isEmpty() && end.isDone();
  }
}
