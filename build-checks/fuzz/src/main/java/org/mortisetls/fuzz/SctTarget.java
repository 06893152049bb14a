package org.mortisetls.fuzz;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.io.IOException;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.concurrent.CompletionException;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.spi.WireReader;
import org.mortisetls.core.internal.spi.WireWriter;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.core.trust.KeyUse;
import org.mortisetls.core.trust.PeerClaim;
import org.mortisetls.core.trust.PeerVerifier;
import org.mortisetls.fixtures.TestLeaf;
import org.mortisetls.fixtures.TestLog;
import org.mortisetls.platform.ct.CertificateTransparency;
import org.mortisetls.platform.ct.LogList;

/** SCTs from each of their three places go to the policy. Every signature passes. */
final class SctTarget implements Target {
  static final TestLog CLASSIC = log("classic", KeyAlgorithm.RSA, "");
  static final TestLog TILED = log("tiled", KeyAlgorithm.P_256, "0000050000000001");
  static final TestLog RETIRED = log("retired", KeyAlgorithm.P_256, "");
  static final TestLeaf LOGGED =
      TestLog.embed(Pki.ROOT, Pki.leaf(KeyAlgorithm.ED25519, Pki.NAME), CLASSIC, TILED, RETIRED);

  /** Has every member that the parser reads. */
  static final String LIST =
      """
      {"log_list_timestamp": "%s", "operators": [
        {"name": "One", "logs": [%s, %s]}, {"name": "Two", "tiled_logs": [%s]}]}"""
          .formatted(
              Pki.NOW,
              CLASSIC.json(
                  TestLog.USABLE
                      + """
                      , "previous_operators": [{"name": "Old", "end_time": "2029-12-31T23:59:59Z"}]"""),
              RETIRED.json(
                  """
                  "state": {"retired": {"timestamp": "2029-12-31T23:59:59Z"}}"""),
              TILED.json(
                  TestLog.USABLE
                      + """
                      , "temporal_interval": {"start_inclusive": "2100-01-01T00:00:00Z",
                        "end_exclusive": "2100-07-01T00:00:00Z"}"""));

  private static final byte[] NONE = {};

  private final LogList logs = LogList.parse(LIST, Pki.NOW);

  private static TestLog log(String name, KeyAlgorithm kind, String extensions) {
    return new TestLog(name, Pki.leaf(kind, name).keyPair(), Pki.NOW.minusSeconds(60), extensions);
  }

  @Override
  public boolean accepts(byte[] input) throws IOException {
    return Refusals.passes(
        () -> {
          WireReader in = new WireReader(Outline.fill(input), "the input");
          byte[] list = in.opaque24();
          byte[] ocsp = in.opaque24();
          Credential credential = Credential.parseChain(in.each(WireReader::opaque24));
          try {
            credential = list.length == 0 ? credential : credential.withSctList(list);
          } catch (IllegalArgumentException refusal) {
            // The engine refuses such a list. The other SCTs are judged without it.
          }
          verify(logs, ocsp.length == 0 ? credential : credential.withOcspResponse(ocsp));
        });
  }

  /** No path is built, so that any certificate which parses reaches the policy. */
  static void verify(LogList logs, Credential credential) throws TlsException {
    PeerVerifier anyLeaf =
        claim -> completedFuture(List.of(credential.chain().get(0), Pki.ROOT.certificate()));
    PeerClaim claim =
        PeerClaim.ofClient(credential, KeyUse.DIGITAL_SIGNATURE, Pki.NOW, Transparent.PROVIDER);
    try {
      CertificateTransparency.of(logs).over(anyLeaf).verify(claim).toCompletableFuture().join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof TlsException refusal) {
        throw refusal;
      }
      throw e;
    }
  }

  @Override
  public List<byte[]> seeds() {
    TestLeaf bare = Pki.leaf(KeyAlgorithm.ED25519, Pki.NAME);
    X509Certificate leaf = bare.certificate();
    byte[] list = TestLog.sctList(List.of(CLASSIC.sct(leaf), TILED.sct(leaf)));
    return List.of(
        seed(LOGGED, NONE, NONE),
        seed(bare, list, NONE),
        seed(bare, NONE, TestLog.ocspResponse(Pki.ROOT, leaf, list, Pki.NOW)));
  }

  private static byte[] seed(TestLeaf leaf, byte[] list, byte[] ocsp) {
    byte[] certificate = Credential.ofChain(leaf.chain()).encoded().get(0);
    return Outliner.outline(
        WireWriter.encode(out -> out.opaque24(list).opaque24(ocsp).opaque24(certificate)));
  }
}
