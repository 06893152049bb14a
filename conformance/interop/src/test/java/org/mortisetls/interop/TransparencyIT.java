package org.mortisetls.interop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.mortisetls.api.KeyAlgorithm.P_256;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.TlsStream;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.trust.KeyUse;
import org.mortisetls.core.trust.PeerClaim;
import org.mortisetls.core.trust.ServerName;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestLeaf;
import org.mortisetls.fixtures.TestLog;
import org.mortisetls.interop.harness.Loopback;
import org.mortisetls.interop.harness.Program;
import org.mortisetls.platform.ct.CertificateTransparency;
import org.mortisetls.platform.ct.LogList;
import org.mortisetls.platform.ct.SctOutcome;

/** OpenSSL's {@code s_client -ct} and Mortise judge the same SCTs, from all three places. */
class TransparencyIT {
  private static final TestCa CA = TestCa.create();
  private static final TestLog CURVE = TestLog.create("curve", P_256);
  private static final TestLog RSA = TestLog.create("rsa", KeyAlgorithm.RSA);
  private static final TestLog STRANGER = TestLog.create("stranger", P_256);

  private static final List<SctOutcome.Source> BACKWARDS =
      List.of(
          SctOutcome.Source.CERTIFICATE,
          SctOutcome.Source.OCSP_RESPONSE,
          SctOutcome.Source.TLS_EXTENSION);

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"-tls1_2", "-tls1_3"})
  void bothGiveEachSctTheSameOutcome(String version) throws Exception {
    Instant now = Instant.now();
    TestLeaf leaf = TestLog.embed(CA, CA.issue(P_256, Credentials.NAME), CURVE, RSA, STRANGER);
    X509Certificate certificate = leaf.certificate();
    byte[] inExtension =
        TestLog.sctList(
            List.of(
                RSA.sct(certificate),
                CURVE.sct(CA.certificate()),
                CURVE.at(now.plus(Duration.ofDays(1))).sct(certificate)));
    byte[] inResponse = TestLog.sctList(List.of(CURVE.sct(certificate), RSA.sct(CA.certificate())));
    TestLeaf.PemFiles files = leaf.writePem(folder);
    Identity identity =
        Identity.load(files.certificates(), files.key())
            .withSctList(inExtension)
            .withOcspResponse(TestLog.ocspResponse(CA, certificate, inResponse, now));

    PeerClaim claim =
        PeerClaim.ofServer(
            ServerName.of(Credentials.NAME),
            identity.credential(),
            KeyUse.DIGITAL_SIGNATURE,
            now,
            CryptoProvider.find());
    List<String> ours =
        CertificateTransparency.of(LogList.parse(TestLog.listOf(now, CURVE, RSA), now))
            .outcomes(claim, List.of(certificate, CA.certificate()))
            .stream()
            // OpenSSL lists the extension, the response and then the certificate, each backwards.
            .sorted(Comparator.comparing(each -> BACKWARDS.indexOf(each.source())))
            .map(TransparencyIT::inOpenSslsWords)
            .collect(Collectors.toCollection(ArrayList::new));
    Collections.reverse(ours);
    assertEquals(
        List.of("invalid", "invalid", "valid", "invalid", "valid", "unknown log", "valid", "valid"),
        ours);
    assertEquals(ours, askOpenSsl(identity, version));
  }

  private static String inOpenSslsWords(SctOutcome outcome) {
    return switch (outcome.status()) {
      case VALID -> "valid";
      case UNKNOWN_LOG -> "unknown log";
      case BAD_SIGNATURE, FROM_THE_FUTURE -> "invalid";
      default -> outcome.toString();
    };
  }

  private List<String> askOpenSsl(Identity identity, String version) throws IOException {
    StringBuilder logs = new StringBuilder("enabled_logs = curve,rsa\n");
    for (TestLog log : List.of(CURVE, RSA)) {
      String key = Base64.getEncoder().encodeToString(log.key().getPublic().getEncoded());
      logs.append("[%s]\ndescription = %s\nkey = %s\n".formatted(log.name(), log.name(), key));
    }
    try (var listener = new Listener();
        var client =
            Program.start(
                "openssl",
                "s_client",
                version,
                "-ct",
                List.of("-ctlogfile", Files.writeString(folder.resolve("logs.cnf"), logs)),
                List.of("-CAfile", CA.writePem(folder)),
                List.of("-connect", Loopback.HOST + ":" + listener.port()));
        TlsStream tls = listener.accept(ServerConfig.builder().identity(identity).build())) {
      tls.handshake();
      client.closeInput();
      // Its exit status says nothing, as the invalid SCTs leave errors in its queue.
      client.awaitExit();
      return Pattern.compile("SCT validation status: (.*)")
          .matcher(client.output())
          .results()
          .map(found -> found.group(1))
          .toList();
    }
  }
}
