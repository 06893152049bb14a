package org.mortisetls.cli.demo;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.authkem.AuthKem;
import org.mortisetls.authkem.StoredKey;
import org.mortisetls.cli.io.Summary;
import org.mortisetls.cli.io.Table;
import org.mortisetls.cli.io.Terminal;
import org.mortisetls.cli.keys.KeyType;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.handshake.ClientAddon;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.handshake.ServerAddon;
import org.mortisetls.core.session.ExternalPsk;
import org.mortisetls.core.session.ServerSessionStore;
import org.mortisetls.core.session.TicketKeys;
import org.mortisetls.ech.Ech;
import org.mortisetls.ech.EchKey;
import org.mortisetls.ech.EchKeys;
import picocli.CommandLine.Command;

/** Runs a handshake of each kind, and shows what each cost. */
@Command(
    name = "demo",
    description = "Run real handshakes of each kind over loopback, and show what they cost.")
public final class DemoCommand implements Callable<Integer> {
  private static final String NAME = "example.test";
  private static final String LEGEND =
      """

      Each row is a real connection over loopback, which then carried a message both ways.
      sent, received: the client's bytes on the wire, until both ends had finished the handshake.
      trips: the round trips before the client could send data.
      ML-DSA and ML-KEM certificates are issued by an ML-DSA-65 root, and ECDSA ones by a P-256 root.
      """;

  private final Terminal terminal;
  private final Table table =
      new Table(
          "handshake", "version", "group", "authentication", "ech", "sent", "received", "trips");

  /** Creates the command. */
  public DemoCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws GeneralSecurityException, IOException {
    CryptoProvider provider = CryptoProvider.find("bc");
    Party ecdsa = Party.of(KeyType.ECDSA_P256, KeyType.ECDSA_P256, NAME, provider);
    Party mlDsa = Party.of(KeyType.ML_DSA_65, KeyType.ML_DSA_65, NAME, provider);
    Party mlKem = Party.of(KeyType.ML_KEM_768, KeyType.ML_DSA_65, NAME, provider);
    signatures(ecdsa);
    sharedSecrets(ecdsa);
    run("ML-DSA-65", mlDsa.client(), mlDsa.server());
    authKem(mlKem);
    encryptedHellos(ecdsa, mlKem);
    terminal.print(table + LEGEND);
    return 0;
  }

  private void signatures(Party party) throws CryptoException, IOException {
    run("ECDSA P-256", party.client(), party.server());
    run("ECDSA, classical group", party.client().groups(NamedGroup.X25519), party.server());
    run("ECDSA, TLS 1.2", party.client().versions(ProtocolVersion.TLS_1_2), party.server());
    run("ECDSA, HelloRetryRequest", party.client(), party.server().groups(NamedGroup.SECP256R1));
    run(
        "ECDSA, mutual",
        party.client().identity(party.identity()),
        party.server().requireClientCertificate(party.roots()));
  }

  private void sharedSecrets(Party party) throws CryptoException, IOException {
    resume(
        "Resumed",
        party.client(),
        party.server().ticketKeys(TicketKeys.rotating(Duration.ofHours(1))));
    resume(
        "Resumed, 0-RTT",
        party.client().enableEarlyData(),
        party.server().sessionStore(ServerSessionStore.inMemory(8)).enableEarlyData(1024));
    ExternalPsk psk =
        ExternalPsk.of("demo".getBytes(US_ASCII), Secret.random(32, new SecureRandom()));
    run("External PSK", party.client().externalPsk(psk), party.server().externalPsk(psk));
  }

  private void authKem(Party party) throws CryptoException, IOException {
    StoredKey stored = StoredKey.of(NAME, party.leaf().chain().get(0));
    ServerConfig.Builder mutual = party.server().requireClientCertificate(party.roots());
    run("AuthKEM ML-KEM-768", party.client().with(AuthKem.client()), party.server());
    run(
        "AuthKEM, writing early",
        party.client().with(AuthKem.clientBuilder().writeBeforeServerFinished().build()),
        party.server());
    run(
        "AuthKEM, mutual",
        party.client().with(AuthKem.client()).identity(party.identity()),
        mutual);
    run(
        "AuthKEM, abbreviated",
        party.client().with(AuthKem.clientBuilder().storedKey(stored).build()),
        party.server());
    run(
        "AuthKEM, abbreviated, mutual",
        party
            .client()
            .with(AuthKem.clientBuilder().storedKey(stored).earlyClientAuthentication().build())
            .identity(party.identity()),
        mutual);
  }

  private void encryptedHellos(Party ecdsa, Party mlKem) throws CryptoException, IOException {
    EchKey key = EchKey.generate("public.test");
    ClientAddon hide = Ech.client(key.configs());
    ServerAddon open = Ech.server(EchKeys.of(key));
    Party onTink = new Party(ecdsa.leaf(), ecdsa.roots(), CryptoProvider.find("tink"));
    run("ECH", ecdsa.client().with(hide), ecdsa.server().with(open));
    run("ECH, Tink to Bouncy Castle", onTink.client().with(hide), ecdsa.server().with(open));
    run(
        "Hybrid + ECH + AuthKEM",
        mlKem.client().with(hide).with(AuthKem.client()),
        mlKem.server().with(open));
  }

  private void run(String title, ClientConfig.Builder client, ServerConfig.Builder server)
      throws IOException {
    show(title, Lockstep.measure(client.build(), NAME, server.build()));
  }

  private void resume(String title, ClientConfig.Builder client, ServerConfig.Builder server)
      throws IOException {
    ClientConfig clientConfig = client.build();
    ServerConfig serverConfig = server.build();
    Lockstep.measure(clientConfig, NAME, serverConfig);
    show(title, Lockstep.measure(clientConfig, NAME, serverConfig));
  }

  private void show(String title, Lockstep.Measurement measured) {
    ConnectionInfo info = measured.info();
    table.add(
        title,
        info.version(),
        Summary.orNone(info.group()),
        info.isResumed() ? "resumed" : info.authentication(),
        Summary.word(Ech.status(info)),
        measured.clientBytes(),
        measured.serverBytes(),
        measured.roundTrips());
  }
}
