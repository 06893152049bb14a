package org.mortisetls.core.trust;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mortisetls.api.error.ConfigException;

/**
 * Knows where each operating system keeps its roots.
 *
 * @param osName the value of the property {@code os.name}
 * @param environment the environment variables
 * @param fileSystemRoot the folder that holds {@code etc} and {@code usr}
 * @param javaHome the folder of the Java runtime
 * @param nativeStores opens one of the JDK's key store types for system stores
 */
record SystemStores(
    String osName,
    Map<String, String> environment,
    Path fileSystemRoot,
    Path javaHome,
    Function<String, RootCollector.StoreOpener> nativeStores) {

  /** The first that exists is read. Red Hat's comes first, as it holds TLS roots alone. */
  private static final List<String> BUNDLES =
      List.of(
          "etc/pki/ca-trust/extracted/pem/tls-ca-bundle.pem", // Red Hat, Fedora
          "etc/ssl/certs/ca-certificates.crt", // Debian, Ubuntu, Alpine, Arch, NetBSD
          "etc/pki/tls/certs/ca-bundle.crt", // older Red Hat, Amazon Linux
          "etc/ssl/ca-bundle.pem", // SUSE
          "etc/ssl/cert.pem", // OpenBSD, FreeBSD, Alpine
          "usr/local/etc/ssl/cert.pem", // FreeBSD ports
          "usr/local/share/certs/ca-root-nss.crt", // DragonFly
          "etc/openssl/certs/ca-certificates.crt"); // NetBSD

  private static final List<String> FOLDERS =
      List.of("etc/ssl/certs", "etc/pki/tls/certs", "etc/openssl/certs");

  /** Those folders also hold server certificates and mail roots, which have no hashed name. */
  private static final Predicate<String> HASHED_NAME =
      Pattern.compile("\\p{XDigit}{8}\\.\\d+").asMatchPredicate();

  static SystemStores ofThisMachine() {
    return new SystemStores(
        System.getProperty("os.name", ""),
        System.getenv(),
        Path.of("/"),
        Path.of(System.getProperty("java.home", "")),
        type -> () -> openNative(type));
  }

  private static KeyStore openNative(String type) throws GeneralSecurityException, IOException {
    KeyStore store = KeyStore.getInstance(type);
    store.load(null, null);
    return store;
  }

  TrustRoots load() {
    return find().asSystemRoots();
  }

  private TrustRoots find() {
    String file = environment.getOrDefault("SSL_CERT_FILE", "");
    String folders = environment.getOrDefault("SSL_CERT_DIR", "");
    if (!file.isEmpty() || !folders.isEmpty()) {
      return fromEnvironment(file, folders);
    }
    RootCollector collector = new RootCollector();
    if (osName.startsWith("Windows")) {
      addNative(collector, "Windows-ROOT");
    } else if (osName.startsWith("Mac")) {
      // Apple's own roots have a store type only since JDK 23; the keychains hold added ones.
      addNative(collector, "KeychainStore-ROOT");
      if (collector.roots().isEmpty()) {
        collector.addFile(cacerts());
      }
      addNative(collector, "KeychainStore");
    } else {
      existing(BUNDLES).findFirst().ifPresent(collector::addFile);
      existing(FOLDERS).forEach(folder -> collector.addFolder(folder, HASHED_NAME));
    }
    return collector.roots().orElseGet(this::lastResort);
  }

  /** Whoever sets these wants no other roots, so an empty result does not fall back. */
  private static TrustRoots fromEnvironment(String file, String folders) {
    RootCollector collector = new RootCollector();
    if (!file.isEmpty()) {
      collector.addFile(Path.of(file));
    }
    Stream.of(folders.split(File.pathSeparator))
        .filter(folder -> !folder.isEmpty())
        .forEach(folder -> collector.addFolder(Path.of(folder), name -> true));
    String message = "no trusted root in SSL_CERT_FILE=%s or SSL_CERT_DIR=%s; mend or unset them";
    return collector
        .roots()
        .orElseThrow(() -> new ConfigException(message.formatted(file, folders)));
  }

  private TrustRoots lastResort() {
    RootCollector collector = new RootCollector();
    collector.addFile(cacerts());
    String message =
        "no trusted root in the stores of %s or in %s; install ca-certificates or set SSL_CERT_FILE";
    return collector
        .roots()
        .orElseThrow(() -> new ConfigException(message.formatted(osName, cacerts())));
  }

  private void addNative(RootCollector collector, String type) {
    collector.addKeyStore(type, nativeStores.apply(type));
  }

  private Stream<Path> existing(List<String> paths) {
    return paths.stream().map(fileSystemRoot::resolve).filter(Files::exists);
  }

  private Path cacerts() {
    return javaHome.resolve("lib/security/cacerts");
  }
}
