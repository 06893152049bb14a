package org.mortisetls.interop;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPairGenerator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.trust.TrustRoots;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestLeaf;

/** A certificate and its key, as objects for us and as files for a peer. */
record Credentials(TestLeaf leaf, Path chain, Path key) {
  static final String NAME = "localhost";

  private static final TestCa AUTHORITY = TestCa.create();
  private static final TestCa OTHER_AUTHORITY = TestCa.create();
  private static final Map<KeyAlgorithm, Credentials> BY_ALGORITHM = new ConcurrentHashMap<>();

  static Credentials usual() {
    return of(KeyAlgorithm.P_256);
  }

  static Credentials of(KeyAlgorithm algorithm) {
    return BY_ALGORITHM.computeIfAbsent(algorithm, kind -> write(issue(kind)));
  }

  /** Bouncy Castle writes Ed25519 keys as PKCS #8 version 2, which OpenSSL 3.0 cannot read. */
  private static TestLeaf issue(KeyAlgorithm kind) {
    var draft = AUTHORITY.draft(kind).names(NAME);
    if (kind.equals(KeyAlgorithm.ED25519)) {
      draft.key(
          assertDoesNotThrow(() -> KeyPairGenerator.getInstance("Ed25519")).generateKeyPair());
    }
    return draft.issue();
  }

  static Credentials named(String... names) {
    return write(AUTHORITY.issue(KeyAlgorithm.P_256, names));
  }

  /** From an authority that is not among the {@link #roots}. */
  static Credentials foreign() {
    return write(OTHER_AUTHORITY.issue(KeyAlgorithm.P_256, NAME));
  }

  private static Credentials write(TestLeaf leaf) {
    try {
      var files = leaf.writePem(newFolder());
      return new Credentials(leaf, files.certificates(), files.key());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Path newFolder() throws IOException {
    return Files.createTempDirectory(Files.createDirectories(Path.of("target", "credentials")), "")
        .toAbsolutePath();
  }

  static TestCa authority() {
    return AUTHORITY;
  }

  static TrustRoots roots() {
    return TrustRoots.of(List.of(AUTHORITY.certificate()));
  }

  static Path rootFile() throws IOException {
    return AUTHORITY.writePem(newFolder());
  }

  /** Starts the config of a client that trusts the {@link #roots}. */
  static ClientConfig.Builder client() {
    return ClientConfig.builder().trust(roots());
  }

  /** Starts the config of a server that presents these credentials. */
  ServerConfig.Builder server() throws IOException {
    return ServerConfig.builder().identity(identity());
  }

  Identity identity() throws IOException {
    return Identity.load(chain, key);
  }

  /** The flags that give these credentials to OpenSSL or to one of our peers. */
  List<Object> flags() {
    return List.of("--cert", chain, "--key", key);
  }
}
