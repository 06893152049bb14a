package org.mortisetls.cli;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.api.KeyAlgorithm.P_256;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.x509.Time;
import org.bouncycastle.cert.jcajce.JcaX509CertificateHolder;
import org.bouncycastle.cert.ocsp.BasicOCSPRespBuilder;
import org.bouncycastle.cert.ocsp.CertificateID;
import org.bouncycastle.cert.ocsp.CertificateStatus;
import org.bouncycastle.cert.ocsp.OCSPRespBuilder;
import org.bouncycastle.cert.ocsp.RespID;
import org.bouncycastle.operator.ContentSigner;
import org.bouncycastle.operator.bc.BcDigestCalculatorProvider;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.mortisetls.api.internal.DerWriter;
import org.mortisetls.core.keys.KeyFiles;
import org.mortisetls.core.keys.PemBlock;
import org.mortisetls.fixtures.CertificateDraft;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestLeaf;

/** What a running server does when its files change. */
class ReloadTest extends WithPki {
  private final TestCa authority = TestCa.create();
  private final TestLeaf user = authority.issue(P_256);

  private Path crl;
  private List<Object> checksClients;
  private List<Object> client;

  @BeforeEach
  void writeFiles() throws IOException {
    crl = folder.resolve("crl");
    checksClients = List.of("--auth", authority.writePem(folder), "--require-auth", "--crl", crl);
    var files = user.writePem(folder);
    client =
        List.of(pki.trusted(), "--auth-certs", files.certificates(), "--auth-key", files.key());
  }

  private void replace(Path file, byte[] contents) throws IOException {
    Files.move(Files.write(folder.resolve("next"), contents), file, ATOMIC_MOVE);
  }

  /** Encodes a CRL by hand, as Bouncy Castle would take long over a million entries. */
  private byte[] crl(int strangers, boolean revokesUser) throws IOException {
    byte[] issued = new Time(Date.from(Instant.now().minusSeconds(60))).getEncoded();
    ByteBuffer entries = ByteBuffer.allocate(35 * strangers);
    for (long i = 0; i < strangers; i++) {
      entries.putInt(0x30210210).putLong(1L << 62).putLong(i * 0x9e3779b97f4a7c15L).put(issued);
    }
    byte[] serial = DerWriter.integer(user.certificate().getSerialNumber());
    ContentSigner signer = authority.signer();
    byte[] algorithm = signer.getAlgorithmIdentifier().getEncoded();
    byte[] signed =
        DerWriter.sequence(
            algorithm,
            authority.certificate().getSubjectX500Principal().getEncoded(),
            issued,
            DerWriter.sequence(
                entries.array(), revokesUser ? DerWriter.sequence(serial, issued) : new byte[0]));
    signer.getOutputStream().write(signed);
    return DerWriter.sequence(signed, algorithm, DerWriter.bitString(signer.getSignature()));
  }

  @Test
  void aNewCrlEndsSessionsAndIsNotHeldBackByOtherFiles() throws Exception {
    replace(crl, crl(1, false));
    Path second = Files.copy(crl, folder.resolve("second"));
    var cached = List.of(client, "--cache", folder.resolve("cache"));
    try (var server = echoServer(checksClients, "--crl", second, "--tickets")) {
      server.echoes(cached);
      server.echoes(cached).reports("handshake: resumed");
      replace(pki.key(), new byte[] {1});
      replace(second, new byte[] {1});
      server.await("the earlier CRLs stay in use: " + second);
      replace(crl, crl(1, true));
      server.await("reloaded the CRLs in " + crl);
      Run.of(server.client(cached)).fails("certificate_revoked");
    }
  }

  @Test
  @Tag("slow")
  void aMillionEntriesReplaceAMillionInASmallHeap() throws Exception {
    replace(crl, crl(1_000_000, false));
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Xmx256m", "-cp", System.getProperty("java.class.path")));
    command.add(Mortise.class.getName());
    command.addAll(List.of(Run.args("server", "--port", 0, pki.serves(), checksClients, "echo")));
    Process server = new ProcessBuilder(command).start();
    try {
      BufferedReader log = server.errorReader();
      String port = next(log, "listening on").replaceAll(".*:", "");
      var connect = List.of("client", "-p", port, "--server-name=localhost", client, "127.0.0.1");
      Run.of(connect).succeeds();

      Path pem = folder.resolve("pem");
      Files.move(
          Files.writeString(pem, TestLeaf.pem("X509 CRL", crl(1_000_000, true))), crl, ATOMIC_MOVE);
      assertEquals("reloaded the CRLs in " + crl, next(log, "CRLs"));
      Run.of(connect).fails("certificate_revoked");
    } finally {
      server.destroyForcibly().waitFor();
    }
  }

  private static String next(BufferedReader log, String phrase) throws Exception {
    List<String> seen = new ArrayList<>();
    return CompletableFuture.supplyAsync(
            () -> log.lines().peek(seen::add).filter(line -> line.contains(phrase)).findFirst())
        .get(120, TimeUnit.SECONDS)
        .orElseThrow(() -> new AssertionError("the server ended after " + seen));
  }

  private Path echKeyAndConfigs(String name, Path key, Path configs) throws IOException {
    Path both = folder.resolve(name);
    Run.of("ech", "keygen", "--public-name", "localhost", "--out", both).succeeds();
    List<PemBlock> blocks = KeyFiles.readPem(both);
    replace(key, blocks.get(0).contents());
    replace(configs, blocks.get(1).contents());
    return both;
  }

  @Test
  void anEchKeyAndItsSeparateConfigsAreReloaded() throws Exception {
    Path key = folder.resolve("ech.key");
    Path configs = folder.resolve("ech.list");
    Path first = echKeyAndConfigs("first", key, configs);
    Run misused = Run.of("server", pki.serves(), "--ech-config", configs, "echo");
    assertTrue(misused.err().contains("--ech-config needs --ech-key"), misused.err());
    try (var server = echoServer("--ech-key", key, "--ech-config", configs)) {
      server.echoes(pki.trusted(), "--ech-config", first);
      Path second = echKeyAndConfigs("second", key, configs);
      server.await("reloaded the ECH keys");
      server.echoes(pki.trusted(), "--ech-config", second);
    }
  }

  private byte[] goodStatus(TestLeaf leaf) throws Exception {
    var issuer = new JcaX509CertificateHolder(authority.certificate());
    var sha1 = new BcDigestCalculatorProvider().get(CertificateID.HASH_SHA1);
    var id = new CertificateID(sha1, issuer, leaf.certificate().getSerialNumber());
    var basic =
        new BasicOCSPRespBuilder(new RespID(issuer.getSubject()))
            .addResponse(id, CertificateStatus.GOOD)
            .build(authority.signer(), null, Date.from(Instant.now()));
    return new OCSPRespBuilder().build(OCSPRespBuilder.SUCCESSFUL, basic).getEncoded();
  }

  private TestLeaf install(CertificateDraft draft, String subject) throws IOException {
    TestLeaf leaf = draft.names("localhost").subject(subject).key(user.keyPair()).issue();
    Files.move(leaf.writePem(folder).certificates(), folder.resolve("served"), ATOMIC_MOVE);
    return leaf;
  }

  @Test
  void aRenewalWaitsForItsOcspResponseOnlyIfItMustStaple() throws Exception {
    Path ocsp = folder.resolve("ocsp");
    replace(ocsp, goodStatus(install(authority.draft(P_256), "CN=first")));
    var serves = List.of("--certs", folder.resolve("served"), "--key", user.writePem(folder).key());
    var trusted = List.of("--cafile", authority.writePem(folder));
    try (var server = new Server(serves, "--ocsp", ocsp, "echo")) {
      var feature = new ASN1ObjectIdentifier("1.3.6.1.5.5.7.1.24");
      TestLeaf promising =
          install(
              authority.draft(P_256).extension(feature, false, new DERSequence(new ASN1Integer(5))),
              "CN=second");
      server.await("no OCSP response yet");
      server.await("reloaded");
      server.echoes(trusted).reports("peer: P-256 certificate \"CN=first\"");
      replace(ocsp, goodStatus(promising));
      server.await("reloaded the OCSP responses");
      server.echoes(trusted).reports("peer: P-256 certificate \"CN=second\"");

      install(authority.draft(P_256), "CN=third");
      assertTrue(server.await("not stapled").contains("about none of the --certs"));
      server.await("reloaded");
      server.echoes(trusted).reports("peer: P-256 certificate \"CN=third\"");
    }
  }
}
