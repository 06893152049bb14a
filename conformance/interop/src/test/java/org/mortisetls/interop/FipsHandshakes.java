package org.mortisetls.interop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ConfigBuilder;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestKeys;

/** A FIPS module against OpenSSL, in both roles and both versions, with certificates both ways. */
abstract class FipsHandshakes {
  /** Returns all that the module offers. */
  abstract CryptoProvider module();

  @ParameterizedTest
  @CsvSource({
    "TLS_1_3, P-256, secp256r1",
    "TLS_1_3, RSA, secp384r1",
    "TLS_1_3, Ed25519, secp521r1",
    "TLS_1_2, P-384, secp384r1",
    "TLS_1_2, RSA, secp256r1"
  })
  void handshakes(ProtocolVersion version, String key, String group) throws Exception {
    CryptoProvider provider = module().onlyFips();
    assertTrue(provider.isFips());
    Credentials both = Credentials.of(named(KeyAlgorithm.standard(), key));
    Identity identity =
        Identity.of(
            Credential.ofChain(both.leaf().chain()), provider.signingKey(both.leaf().privateKey()));
    NamedGroup curve = named(provider.groups(), group);
    Consumer<ConfigBuilder<?>> restrict =
        config -> config.versions(version).groups(curve).identity(identity).requireFips();

    var client = ClientConfig.builder(provider).trust(Credentials.roots());
    restrict.accept(client);
    ClientConfig clientConfig = client.build();
    try (var server =
        Console.openSslServer(
            both.flags(),
            "-Verify",
            3,
            "-verify_return_error",
            "-CAfile",
            Credentials.rootFile())) {
      ConnectionInfo info = Console.greet(clientConfig, server).info();
      assertEquals(Optional.of(curve), info.group());
      assertTrue(info.localCredential().isPresent());
    }

    var server = ServerConfig.builder(provider).requireClientCertificate(Credentials.roots());
    restrict.accept(server);
    ServerConfig serverConfig = server.build();
    Path session = Files.createTempFile(Path.of("target"), "session", ".pem").toAbsolutePath();
    for (String flag : List.of("-sess_out", "-sess_in")) {
      try (var listener = new Listener();
          var peer = Console.openSslClient(listener, both.flags(), flag, session);
          var tls = listener.accept(serverConfig)) {
        Console.greet(tls, peer);
        assertEquals(version, tls.connection().info().version());
        assertEquals(flag.equals("-sess_in"), tls.connection().info().isResumed());
      }
    }
  }

  @Test
  void aKeyThatAnotherProviderLoadedIsRefused() throws Exception {
    Credentials files = Credentials.usual();
    Identity outsider = Identity.load(files.chain(), files.key(), null, CryptoProvider.find("bc"));
    var server = ServerConfig.builder(module().onlyFips()).identity(outsider).requireFips();
    String message = assertThrows(ConfigException.class, server::build).getMessage();
    assertTrue(message.contains("not approved: the P-256 key of "), message);
  }

  @Test
  void aShortRsaKeyIsNotApproved() {
    PrivateKeyInfo key =
        TestCa.selfSigned(KeyAlgorithm.RSA)
            .key(TestKeys.rsa(KeyAlgorithm.RSA, 1024))
            .issue()
            .privateKey();
    try {
      assertFalse(module().signingKey(key).isFips(SignatureScheme.RSA_PSS_RSAE_SHA256));
    } catch (CryptoException refusal) {
      assertTrue(refusal.getMessage().startsWith("the FIPS module refuses"), refusal::toString);
    }
  }

  private static <T> T named(List<T> all, String name) {
    return all.stream().filter(each -> each.toString().equals(name)).findFirst().orElseThrow();
  }
}
