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
 * The certificates that every stack uses: a P-256 root and an RSA-2048 one, and leaves for {@code
 * *.bench.test} right under them. They are DER files, so that every process reads the same ones.
 */
record Pki(Path folder) {
  /** More than any stack remembers: the JDK keeps 750 certificates, and Mortise 256 paths. */
  static final int LEAVES = 1024;

  static final String DOMAIN = ".bench.test";

  record Leaf(X509Certificate certificate, PrivateKey key) {}

  /** Only {@link Kind#AFRESH} needs more than one of the {@link #LEAVES}. */
  static Pki issue(Path folder, int leaves) throws IOException, GeneralSecurityException {
    Pki pki = new Pki(Files.createDirectories(folder));
    TestCa root = TestCa.create();
    pki.write("root", root.asLeaf());
    pki.write("client", root.issue(KeyAlgorithm.P_256, "client" + DOMAIN));
    for (int i = 0; i < leaves; i++) {
      pki.write(String.valueOf(i), root.issue(KeyAlgorithm.P_256, "*" + DOMAIN));
    }
    TestCa rsaRoot = TestCa.create(KeyAlgorithm.RSA);
    pki.write("rsa-root", rsaRoot.asLeaf());
    pki.write("rsa", rsaRoot.issue(KeyAlgorithm.RSA, "*" + DOMAIN));
    return pki;
  }

  X509Certificate root(Kind kind) throws IOException, GeneralSecurityException {
    return certificate(kind == Kind.RSA ? "rsa-root" : "root");
  }

  Leaf client() throws IOException, GeneralSecurityException {
    return leaf("client");
  }

  Leaf server(Kind kind) throws IOException, GeneralSecurityException {
    return leaf(kind == Kind.RSA ? "rsa" : "0");
  }

  /** Returns the servers that a client visits in turn. */
  List<Leaf> servers(Kind kind) throws IOException, GeneralSecurityException {
    List<Leaf> leaves = new ArrayList<>(List.of(server(kind)));
    while (kind == Kind.AFRESH && leaves.size() < LEAVES) {
      leaves.add(leaf(String.valueOf(leaves.size())));
    }
    return leaves;
  }

  private void write(String name, TestLeaf leaf) throws IOException, GeneralSecurityException {
    Files.write(folder.resolve(name + ".crt"), leaf.certificate().getEncoded());
    Files.write(folder.resolve(name + ".key"), leaf.jcaKey().getEncoded());
  }

  private Leaf leaf(String name) throws IOException, GeneralSecurityException {
    X509Certificate certificate = certificate(name);
    var key = new PKCS8EncodedKeySpec(Files.readAllBytes(folder.resolve(name + ".key")));
    KeyFactory keys = KeyFactory.getInstance(certificate.getPublicKey().getAlgorithm());
    return new Leaf(certificate, keys.generatePrivate(key));
  }

  private X509Certificate certificate(String name) throws IOException, GeneralSecurityException {
    try (InputStream in = Files.newInputStream(folder.resolve(name + ".crt"))) {
      return (X509Certificate) CertificateFactory.getInstance("X.509").generateCertificate(in);
    }
  }
}
