package org.mortisetls.interop;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.core.trust.PeerVerifier;
import org.mortisetls.fixtures.TestLeaf;

/** RFC 7250 against GnuTLS, with raw keys on both sides. */
class RawKeysIT {
  private final Credentials ours = Credentials.usual();
  private final Credentials theirs = Credentials.of(KeyAlgorithm.RSA);

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource
  void client(ProtocolVersion version) throws IOException {
    var config = ClientConfig.builder().verifier(pinned()).identity(rawIdentity()).build();
    try (var server =
        Console.gnuTlsServer(
            priority(version), "--raw-keys", "--cert", theirKeyFile(), "--key", theirs.key())) {
      assertRaw(version, Echo.expect(config, server.port()).info());
      assertArrayEquals(ours.leaf().publicKey().encoded(), server.report().bytes("peer-key"));
    }
  }

  @ParameterizedTest
  @EnumSource
  void server(ProtocolVersion version) throws IOException {
    var config =
        ServerConfig.builder().identity(rawIdentity()).requireClientCertificate(pinned()).build();
    // gnutls-cli cannot pin a key. It still checks the signature, and prints the key.
    try (var listener = new Listener();
        var client =
            Console.gnuTlsClient(
                listener,
                priority(version),
                "--no-ca-verification",
                "--print-cert",
                "--rawpkfile",
                theirKeyFile(),
                "--rawpkkeyfile",
                theirs.key())) {
      assertRaw(version, Console.greet(listener, config, client).info());
      assertTrue(client.output().contains(pem(ours)), client::output);
    }
  }

  private void assertRaw(ProtocolVersion version, ConnectionInfo info) throws IOException {
    assertEquals(version, info.version());
    assertEquals(List.of(), info.peerCredential().orElseThrow().chain());
    assertEquals(theirs.leaf().publicKey(), info.peerCredential().orElseThrow().publicKey());
  }

  private static String priority(ProtocolVersion version) {
    return Console.gnuTlsPriority(version) + ":-CTYPE-ALL:+CTYPE-SRV-RAWPK:+CTYPE-CLI-RAWPK";
  }

  private PeerVerifier pinned() throws IOException {
    return PeerVerifier.pinnedRawKeys(List.of(theirs.leaf().publicKey()));
  }

  private Identity rawIdentity() throws IOException {
    return Identity.of(Credential.ofRawKey(ours.leaf().publicKey()), ours.identity().key());
  }

  private Path theirKeyFile() throws IOException {
    return Files.writeString(folder.resolve("public.pem"), pem(theirs));
  }

  private static String pem(Credentials credentials) {
    return TestLeaf.pem("PUBLIC KEY", credentials.leaf().publicKey().encoded());
  }
}
