package org.mortisetls.conformance;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.junit.jupiter.api.Assumptions;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ConfigBuilder;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.TlsConnection;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.handshake.ReceiveStatus;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.core.trust.PeerVerifier;

/**
 * Real connections in memory, with the provider in each role and the reference in the other. Each
 * side borrows from the other what it lacks.
 */
final class Handshakes {
  private static final int BUFFER_SIZE = 65536;
  private static final int MOST_FLIGHTS = 8;

  private final Subject subject;
  private final CryptoProvider ours;
  private final CryptoProvider theirs;

  Handshakes(Subject subject) {
    this.subject = subject;
    ours = subject.provider().over(subject.reference());
    theirs = subject.reference().over(subject.provider());
  }

  void overSuites(Predicate<CipherSuite> wanted) throws Exception {
    List<CipherSuite> suites = ours.cipherSuites().stream().filter(wanted).toList();
    Assumptions.assumeFalse(suites.isEmpty(), "no cipher suite uses it");
    for (CipherSuite suite : suites) {
      KeyAlgorithm key =
          suite.serverKey() == CipherSuite.ServerKey.RSA ? KeyAlgorithm.RSA : KeyAlgorithm.P_256;
      inBothRoles(
          suite.version(),
          key,
          config -> config.cipherSuites(suite),
          ConnectionInfo::cipherSuite,
          suite);
    }
  }

  void overGroup(NamedGroup group) throws Exception {
    inBothRoles(
        ProtocolVersion.TLS_1_3,
        KeyAlgorithm.ED25519,
        config -> config.groups(group),
        info -> info.group().orElseThrow(),
        group);
  }

  void overScheme(SignatureScheme scheme) throws Exception {
    var version =
        scheme.usableIn(ProtocolVersion.TLS_1_3)
            ? ProtocolVersion.TLS_1_3
            : ProtocolVersion.TLS_1_2;
    inBothRoles(
        version,
        scheme.keyAlgorithm(),
        config -> config.signatureSchemes(scheme),
        info -> info.peerScheme().orElseThrow(),
        scheme);
  }

  private <T> void inBothRoles(
      ProtocolVersion version,
      KeyAlgorithm kind,
      Consumer<ConfigBuilder<?>> restrict,
      Function<ConnectionInfo, T> negotiated,
      T expected)
      throws Exception {
    KeyPairInfo pair = subject.keyPair(kind);
    for (boolean weServe : new boolean[] {true, false}) {
      CryptoProvider serving = weServe ? ours : theirs;
      Identity identity =
          Identity.of(Credential.ofRawKey(pair.publicKey()), serving.signingKey(pair.privateKey()));
      var server = ServerConfig.builder(serving).versions(version).identity(identity);
      var client =
          ClientConfig.builder(weServe ? theirs : ours)
              .versions(version)
              .verifier(PeerVerifier.pinnedRawKeys(List.of(pair.publicKey())));
      restrict.accept(server);
      restrict.accept(client);
      TlsConnection connection = client.build().newConnection("localhost");
      converse(connection, server.build().newConnection());
      assertEquals(expected, negotiated.apply(connection.info()));
    }
  }

  private static void converse(TlsConnection client, TlsConnection server) throws TlsException {
    Direction up = new Direction(client, server);
    Direction down = new Direction(server, client);
    for (int flight = 0; flight < MOST_FLIGHTS; flight++) {
      up.carry();
      down.carry();
    }
    assertEquals(ByteBuffer.wrap(KnownAnswers.MESSAGE), up.received.flip(), "what the server read");
    assertEquals(
        ByteBuffer.wrap(KnownAnswers.MESSAGE), down.received.flip(), "what the client read");
  }

  private static final class Direction {
    private final ByteBuffer unsent = ByteBuffer.wrap(KnownAnswers.MESSAGE);
    private final ByteBuffer network = ByteBuffer.allocate(BUFFER_SIZE);
    private final ByteBuffer received = ByteBuffer.allocate(BUFFER_SIZE);
    private final TlsConnection from;
    private final TlsConnection to;

    Direction(TlsConnection from, TlsConnection to) {
      this.from = from;
      this.to = to;
    }

    void carry() throws TlsException {
      from.send(unsent, network);
      network.flip();
      ReceiveStatus status;
      do {
        status = to.receive(network, received);
      } while (status == ReceiveStatus.PROGRESS);
      network.compact();
    }
  }
}
