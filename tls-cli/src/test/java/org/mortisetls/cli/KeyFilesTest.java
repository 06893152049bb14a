package org.mortisetls.cli;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Map;
import org.bouncycastle.asn1.x509.CRLReason;
import org.bouncycastle.cert.X509v2CRLBuilder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateHolder;
import org.bouncycastle.cert.ocsp.BasicOCSPRespBuilder;
import org.bouncycastle.cert.ocsp.CertificateID;
import org.bouncycastle.cert.ocsp.CertificateStatus;
import org.bouncycastle.cert.ocsp.OCSPRespBuilder;
import org.bouncycastle.cert.ocsp.RespID;
import org.bouncycastle.cert.ocsp.RevokedStatus;
import org.bouncycastle.operator.bc.BcDigestCalculatorProvider;
import org.junit.jupiter.api.Test;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.core.keys.KeyFiles;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestLeaf;

class KeyFilesTest extends WithPki {
  private final TestCa authority = TestCa.create();
  private final TestLeaf leaf = authority.issue(KeyAlgorithm.P_256, "localhost");

  private Path store(String name, java.security.KeyStore store) throws Exception {
    Path file = folder.resolve(name);
    try (var out = Files.newOutputStream(file)) {
      store.store(out, " pass word".toCharArray());
    }
    return file;
  }

  @Test
  void passwordsComeFromAFileTheEnvironmentOrAnArgument() throws Exception {
    Path identity = store("identity.p12", leaf.keyStore(" pass word".toCharArray()));
    Path roots = store("roots.p12", authority.trustStore());
    Path password =
        Files.writeString(
            folder.resolve("password"), "\ufeff pass word\r\n", StandardCharsets.UTF_16LE);
    try (var server = new Server("--certs", identity, "--password-file", password, "echo")) {
      server.echoes("--cafile", roots, "--password", " pass word");
      Run.with(
              InputStream.nullInputStream(),
              Map.of("PW", " pass word"),
              server.client("--cafile", roots, "--password-env", "PW"))
          .succeeds();
      Run.of(server.client("--cafile", roots)).fails("roots.p12", "--password-file");
    }
    Run.of("server", "--certs", identity, "echo").fails("identity.p12", "--password-file");
    Run.of("server", "--certs", identity, "--password", "wrong", "echo")
        .fails("identity.p12", "password");
    Files.writeString(password, " pass word \n");
    Run.of("server", "--certs", identity, "--password-file", password, "echo")
        .fails("identity.p12", "Spaces at either end");
    Files.writeString(password, "p\u00e4ss\n", StandardCharsets.ISO_8859_1);
    Run.of("server", "--certs", identity, "--password-file", password, "echo")
        .fails("password: its first line is not Unicode text; save it as UTF-8");
  }

  @Test
  void mistakesNameTheFile() throws IOException {
    Run.of("server", "--certs", pki.key(), "--key", pki.cert(), "echo").fails("key.pem", "swapped");
    Run.of("server", "--certs", pki.cert(), "--key", sibling("other").key(), "echo")
        .fails("other/key.pem", "does not match");
    Run.of("server", "--certs", pki.cert(), "echo").fails("cert.pem: it holds no private key");
    Run.of("server", pki.serves(), "--ocsp", pki.cert(), "echo")
        .fails("cert.pem: it is not a successful OCSP response");
    Run.of("server", pki.serves(), "--ech-key", pki.key(), "echo").fails("key.pem", "ECHCONFIG");
    Run.of("client", "--cafile", folder.resolve("none"), "127.0.0.1")
        .fails("none: there is no such file");
    Run.of("client", pki.trusted(), "--crl", pki.ca(), "127.0.0.1")
        .fails("ca.pem: it holds no CRL");
    Path huge = folder.resolve("huge");
    try (var file = new java.io.RandomAccessFile(huge.toFile(), "rw")) {
      file.setLength((64 << 20) + 1);
    }
    Run.of("server", "--certs", huge, "echo").fails("huge: it is larger than 64 MiB");
  }

  @Test
  void revocationIsLearnedFromACrlOrAStaple() throws Exception {
    var files = leaf.writePem(folder);
    var serves = List.of("--certs", files.certificates(), "--key", files.key());
    var trusted = List.of("--cafile", authority.writePem(folder));
    var issuer = new JcaX509CertificateHolder(authority.certificate());
    BigInteger serial = leaf.certificate().getSerialNumber();
    Date past = Date.from(Instant.now().minusSeconds(60));
    Date future = Date.from(Instant.now().plusSeconds(3600));
    Path crl =
        Files.write(
            folder.resolve("crl"),
            new X509v2CRLBuilder(issuer.getSubject(), past)
                .setNextUpdate(future)
                .addCRLEntry(serial, past, CRLReason.keyCompromise)
                .build(authority.signer())
                .getEncoded());
    var id =
        new CertificateID(
            new BcDigestCalculatorProvider().get(CertificateID.HASH_SHA1), issuer, serial);
    var answer =
        new BasicOCSPRespBuilder(new RespID(issuer.getSubject()))
            .addResponse(id, new RevokedStatus(past), past, future)
            .build(authority.signer(), null, past);
    byte[] response = new OCSPRespBuilder().build(OCSPRespBuilder.SUCCESSFUL, answer).getEncoded();
    Path ocsp = Files.writeString(folder.resolve("ocsp"), TestLeaf.pem("OCSP RESPONSE", response));
    try (var plain =
            new Server(serves, "--auth", authority.writePem(folder), "--crl", crl, "echo");
        var stapling = new Server(serves, "--ocsp", ocsp, "echo")) {
      plain.echoes(trusted);
      Run.of(plain.client(trusted, "--crl", crl)).fails("certificate revoked");
      Run.of(plain.client(trusted, "--auth-certs", files.certificates(), "--auth-key", files.key()))
          .fails("certificate_revoked");
      Run.of(stapling.client(trusted)).fails("certificate revoked");
    }
    Run.of("server", pki.serves(), "--ocsp", ocsp, "echo").fails("about none of the --certs");
  }

  @Test
  void certificatesAreReplacedWithoutARestart() throws Exception {
    Pki renewed = sibling("renewed", "--type", "ed25519");
    var cached = List.of(pki.trusted(), "--cache", folder.resolve("cache"));
    try (var server = echoServer("--tickets")) {
      Files.move(renewed.cert(), pki.cert(), StandardCopyOption.ATOMIC_MOVE);
      server.await("the earlier certificates and keys stay in use");
      server.echoes(cached).reports("peer: P-256 certificate \"CN=localhost\"");
      Files.move(renewed.key(), pki.key(), StandardCopyOption.ATOMIC_MOVE);
      server.await("reloaded");
      server.echoes(pki.trusted()).reports("peer: Ed25519 certificate \"CN=localhost\"");
      server.echoes(cached).reports("handshake: resumed");
    }
  }

  @Test
  void aStapleForTheSameSerialOfAnotherIssuerIsRefused() throws Exception {
    var other = new JcaX509CertificateHolder(KeyFiles.readCertificates(pki.ca()).get(0));
    var id =
        new CertificateID(
            new BcDigestCalculatorProvider().get(CertificateID.HASH_SHA1),
            other,
            leaf.certificate().getSerialNumber());
    var answer =
        new BasicOCSPRespBuilder(new RespID(other.getSubject()))
            .addResponse(id, CertificateStatus.GOOD)
            .build(authority.signer(), null, Date.from(Instant.now()));
    Path ocsp =
        Files.write(
            folder.resolve("ocsp"),
            new OCSPRespBuilder().build(OCSPRespBuilder.SUCCESSFUL, answer).getEncoded());
    var files = leaf.writePem(folder);
    Run.of("server", "--certs", files.certificates(), "--key", files.key(), "--ocsp", ocsp, "echo")
        .fails("about none of the --certs");
  }

  @Test
  void aRootThatIsEditedInsideItsFolderIsReloaded() throws Exception {
    Path roots = Files.createDirectory(folder.resolve("roots"));
    Path root = Files.copy(authority.writePem(folder), roots.resolve("root.pem"));
    var client = List.of(pki.trusted(), "--auth-certs", pki.cert(), "--auth-key", pki.key());
    try (var server = echoServer("--auth", roots, "--require-auth")) {
      Run.of(server.client(client)).fails("alert");
      Files.write(root, Files.readAllBytes(pki.ca()), StandardOpenOption.APPEND);
      server.await("reloaded");
      server.echoes(client);
    }
  }
}
