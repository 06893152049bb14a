package org.mortisetls.bench;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.List;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestLeaf;

/**
 * The P-256 certificates that every stack uses: a root, and leaves for {@code *.bench.test} right
 * under it. They are DER files, so that each forked JVM and the rustls program read the same ones.
 */
record Pki(Path folder) {
  /** More than any stack remembers: the JDK keeps 750 certificates, and Mortise 256 paths. */
  static final int LEAVES = 1024;

  static final String DOMAIN = ".bench.test";
  static final String PROPERTY = "mortise.bench.pki";

  record Leaf(X509Certificate certificate, PrivateKey key) {}

  static Pki ofThisRun() {
    return new Pki(Path.of(System.getProperty(PROPERTY, "pki")));
  }

  static Pki issue(Path folder, int leaves) throws IOException, GeneralSecurityException {
    Files.createDirectories(folder);
    TestCa root = TestCa.create();
    Files.write(folder.resolve("root.crt"), root.certificate().getEncoded());
    for (int i = 0; i < leaves; i++) {
      TestLeaf leaf = root.issue(KeyAlgorithm.P_256, "*" + DOMAIN);
      Files.write(folder.resolve(i + ".crt"), leaf.certificate().getEncoded());
      Files.write(folder.resolve(i + ".key"), leaf.jcaKey().getEncoded());
    }
    return new Pki(folder);
  }

  X509Certificate root() throws IOException, GeneralSecurityException {
    return certificate("root");
  }

  List<Leaf> leaves(int count) throws IOException, GeneralSecurityException {
    List<Leaf> leaves = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      var key = new PKCS8EncodedKeySpec(Files.readAllBytes(folder.resolve(i + ".key")));
      leaves.add(
          new Leaf(
              certificate(String.valueOf(i)), KeyFactory.getInstance("EC").generatePrivate(key)));
    }
    return leaves;
  }

  private X509Certificate certificate(String name) throws IOException, GeneralSecurityException {
    try (InputStream in = Files.newInputStream(folder.resolve(name + ".crt"))) {
      return (X509Certificate) CertificateFactory.getInstance("X.509").generateCertificate(in);
    }
  }
}
