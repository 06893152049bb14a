package org.mortisetls.core.trust;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.api.KeyAlgorithm.P_256;
import static org.mortisetls.api.error.CertificateProblem.UNKNOWN_ISSUER;
import static org.mortisetls.core.trust.Claims.HOST;
import static org.mortisetls.core.trust.Claims.assertRefused;
import static org.mortisetls.core.trust.Claims.assertTrusted;
import static org.mortisetls.core.trust.Claims.roots;
import static org.mortisetls.core.trust.Claims.server;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.KeyStoreException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestLeaf;

class SystemStoresTest {
  private static final TestCa A = TestCa.create();
  private static final TestCa B = TestCa.create();
  private static final TestCa JDK = TestCa.create();

  @TempDir Path disk;
  private final Map<String, KeyStore> nativeStores = new HashMap<>();

  private Path install(String name, TestCa root) throws IOException {
    Files.createDirectories(disk.resolve(name).getParent());
    return Files.writeString(disk.resolve(name), TestLeaf.pem(List.of(root.certificate())));
  }

  private void installCacerts() throws Exception {
    KeyStore store = KeyStore.getInstance("JKS");
    store.load(null, null);
    store.setCertificateEntry("root", JDK.certificate());
    Path folder = Files.createDirectories(disk.resolve("jdk/lib/security"));
    try (OutputStream out = Files.newOutputStream(folder.resolve("cacerts"))) {
      store.store(out, "changeit".toCharArray());
    }
  }

  private TrustRoots load(String os, Map<String, String> environment) {
    Function<String, RootCollector.StoreOpener> opener =
        type ->
            () -> Optional.ofNullable(nativeStores.get(type)).orElseThrow(KeyStoreException::new);
    return new SystemStores(os, environment, disk, disk.resolve("jdk"), opener).load();
  }

  private static void assertRoots(TrustRoots found, TestCa... wanted) {
    assertEquals(roots(wanted).certificates(), found.certificates());
  }

  @ParameterizedTest
  @CsvSource({
    "Linux, etc/ssl/certs/ca-certificates.crt",
    "Linux, etc/pki/ca-trust/extracted/pem/tls-ca-bundle.pem",
    "Linux, etc/pki/tls/certs/ca-bundle.crt",
    "Linux, etc/ssl/ca-bundle.pem",
    "OpenBSD, etc/ssl/cert.pem",
    "FreeBSD, usr/local/etc/ssl/cert.pem",
    "FreeBSD, etc/ssl/certs/0a1b2c3d.0",
    "NetBSD, etc/openssl/certs/ca-certificates.crt"
  })
  void findsEachLayoutAndNamesItInErrors(String os, String file) throws Exception {
    installCacerts();
    install("etc/pki/tls/certs/localhost.crt", B);
    Path store = install(file, A);
    TrustRoots found = load(os, Map.of());
    assertRoots(found, A);
    assertRefused(
        UNKNOWN_ISSUER,
        store.getParent().toString(),
        ChainVerifier.of(found),
        server(B.issue(P_256, HOST).chain()));
  }

  @Test
  void theEnvironmentReplacesTheSystemsRoots() throws Exception {
    install("etc/ssl/cert.pem", JDK);
    String file = install("own/a.pem", A).toString();
    String folder = install("more/b.crt", B).getParent().toString();
    assertRoots(load("Linux", Map.of("SSL_CERT_FILE", file)), A);
    assertRoots(load("Windows 11", Map.of("SSL_CERT_DIR", folder)), B);
    String folders = disk.resolve("own") + File.pathSeparator + folder;
    assertRoots(load("Linux", Map.of("SSL_CERT_FILE", file, "SSL_CERT_DIR", folders)), A, B);
    Map<String, String> mistyped = Map.of("SSL_CERT_FILE", file + "x");
    assertTrue(
        assertThrows(ConfigException.class, () -> load("Linux", mistyped))
            .getMessage()
            .contains(file + "x"));
  }

  @Test
  void windowsAndMacOsUseTheJdksStoreTypes() throws Exception {
    installCacerts();
    nativeStores.put("Windows-ROOT", A.trustStore());
    assertRoots(load("Windows 11", Map.of()), A);
    nativeStores.put("KeychainStore", B.trustStore());
    assertRoots(load("Mac OS X", Map.of()), JDK, B);
    nativeStores.put("KeychainStore-ROOT", A.trustStore());
    assertRoots(load("Mac OS X", Map.of()), A, B);
  }

  @Test
  void aKeychainEntryWithoutTrustSettingsIsNoRoot() throws Exception {
    installCacerts();
    KeyStore withoutAttributes = KeyStore.getInstance("JKS");
    withoutAttributes.load(null, null);
    withoutAttributes.setCertificateEntry("b", B.certificate());
    nativeStores.put("KeychainStore", withoutAttributes);
    assertRoots(load("Mac OS X", Map.of()), JDK);
  }

  @Test
  void cacertsIsTheLastResortAndNothingIsAnError() throws Exception {
    assertTrue(
        assertThrows(ConfigException.class, () -> load("Linux", Map.of()))
            .getMessage()
            .contains("cacerts"));
    installCacerts();
    assertRoots(load("Linux", Map.of()), JDK);
  }

  @Test
  void aDamagedCertificateIsSkippedInTheSystemsStoreButNotInOnesOwn() throws Exception {
    Path bundle = install("etc/ssl/cert.pem", A);
    Files.writeString(bundle, TestLeaf.pem("CERTIFICATE", new byte[9]) + Files.readString(bundle));
    List<String> logged = new ArrayList<>();
    Logger log = Logger.getLogger(TrustRoots.class.getName());
    log.setFilter(entry -> !logged.add(entry.getMessage()));
    try {
      assertRoots(load("Linux", Map.of()), A);
    } finally {
      log.setFilter(null);
    }
    String fact = bundle + ": the CERTIFICATE block at line 1 is damaged";
    assertTrue(logged.get(0).contains(fact), logged.get(0));
    assertTrue(
        assertThrows(IOException.class, () -> TrustRoots.load(bundle)).getMessage().contains(fact));
  }

  @Test
  void thisMachinesRootsLoadOnceAndCanBeAddedTo() throws IOException {
    assertSame(TrustRoots.system(), TrustRoots.system());
    TrustRoots more =
        TrustRoots.system().plus(TrustRoots.load(install("own/a.pem", A).getParent()));
    assertEquals(TrustRoots.system().certificates().size() + 1, more.certificates().size());
    assertTrusted(ChainVerifier.of(more), server(A.issue(P_256, HOST).chain()));
  }
}
