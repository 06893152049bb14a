package org.mortisetls.platform.ct;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.api.KeyAlgorithm.P_256;
import static org.mortisetls.api.error.CertificateProblem.NOT_TRANSPARENT;
import static org.mortisetls.core.testing.Peers.CA;
import static org.mortisetls.core.testing.Peers.NAME;
import static org.mortisetls.core.testing.Peers.ROOTS;
import static org.mortisetls.fixtures.TestLog.USABLE;
import static org.mortisetls.platform.ct.SctOutcome.Status.BAD_SIGNATURE;
import static org.mortisetls.platform.ct.SctOutcome.Status.FROM_THE_FUTURE;
import static org.mortisetls.platform.ct.SctOutcome.Status.LOG_NOT_APPROVED;
import static org.mortisetls.platform.ct.SctOutcome.Status.LOG_RETIRED;
import static org.mortisetls.platform.ct.SctOutcome.Status.MALFORMED;
import static org.mortisetls.platform.ct.SctOutcome.Status.NOT_CHECKED;
import static org.mortisetls.platform.ct.SctOutcome.Status.OUTSIDE_INTERVAL;
import static org.mortisetls.platform.ct.SctOutcome.Status.UNKNOWN_LOG;
import static org.mortisetls.platform.ct.SctOutcome.Status.UNKNOWN_VERSION;
import static org.mortisetls.platform.ct.SctOutcome.Status.VALID;
import static org.mortisetls.platform.ct.SctOutcome.Status.VALID_BEFORE_RETIREMENT;

import java.security.cert.X509Certificate;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.CertificateProblem;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.error.LocalFailure;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;
import org.mortisetls.core.trust.ChainVerifier;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.core.trust.KeyUse;
import org.mortisetls.core.trust.PeerClaim;
import org.mortisetls.core.trust.PeerVerifier;
import org.mortisetls.core.trust.ServerName;
import org.mortisetls.core.trust.TrustRoots;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestLeaf;
import org.mortisetls.fixtures.TestLog;
import org.mortisetls.platform.ct.SctOutcome.Source;
import org.mortisetls.platform.ct.SctOutcome.Status;

class CertificateTransparencyTest {
  private static final Instant NOW = Instant.parse("2030-06-01T00:00:00Z");
  private static final Instant ISSUED = NOW.minus(Duration.ofDays(10));
  private static final Instant EXPIRY = ISSUED.plus(Duration.ofDays(180));
  private static final TestLog A = TestLog.create("A", P_256).at(ISSUED);
  private static final TestLog B = TestLog.create("B", KeyAlgorithm.RSA).at(ISSUED);
  private static final TestLog C = TestLog.create("C", P_256).at(ISSUED);
  private static final LogList ALL = LogList.parse(TestLog.listOf(NOW, A, B, C), Instant.EPOCH);
  private static final TestLeaf LEAF = leaf(EXPIRY);
  private static final ChainVerifier CHAINS = ChainVerifier.of(ROOTS);

  private static TestLeaf leaf(Instant expiry) {
    return CA.draft(P_256).names(NAME).valid(ISSUED, expiry).issue();
  }

  private static Credential embedded(TestLeaf leaf, TestLog... logs) {
    return Credential.ofChain(TestLog.embed(CA, leaf, logs).chain());
  }

  private static byte[] listFor(Credential credential, TestLog... logs) {
    return TestLog.sctList(Stream.of(logs).map(log -> log.sct(credential.chain().get(0))).toList());
  }

  private static Credential delivered(TestLog... logs) {
    Credential bare = Credential.ofChain(LEAF.chain());
    return bare.withSctList(listFor(bare, logs));
  }

  private static Credential stapled(Credential credential, TestLog... logs) {
    return credential.withOcspResponse(
        TestLog.ocspResponse(CA, credential.chain().get(0), listFor(credential, logs), NOW));
  }

  private static PeerClaim claim(Credential credential) {
    return PeerClaim.ofServer(
        ServerName.of(NAME), credential, KeyUse.DIGITAL_SIGNATURE, NOW, Peers.PROVIDER);
  }

  /** A is usable under the operator "One". B is listed as the arguments say. */
  private static LogList withB(String operator, String array, String members) {
    return LogList.parse(
        """
        {"operators": [{"name": "One", "logs": [%s]}, {"name": "%s", "%s": [%s]}]}"""
            .formatted(A.json(USABLE), operator, array, B.json(members)),
        NOW);
  }

  private static LogList withB(String members) {
    return withB("Two", "logs", members);
  }

  private static String state(String name, Instant since) {
    return "\"state\": {\"%s\": {\"timestamp\": \"%s\"}}".formatted(name, since);
  }

  private static Optional<TlsException> refusal(PeerVerifier verifier, PeerClaim claim) {
    try {
      verifier.verify(claim).toCompletableFuture().join();
      return Optional.empty();
    } catch (TlsException e) {
      return Optional.of(e);
    } catch (CompletionException e) {
      return Optional.of((TlsException) e.getCause());
    }
  }

  private static void assertVerdict(
      boolean accepted, LogList logs, Credential credential, Status... statuses) {
    List<SctOutcome> seen = new ArrayList<>();
    PeerVerifier verifier =
        CertificateTransparency.builder(logs)
            .onOutcomes((claim, outcomes) -> seen.addAll(outcomes))
            .build()
            .over(CHAINS);
    Optional<TlsException> refusal = refusal(verifier, claim(credential));
    assertEquals(List.of(statuses), seen.stream().map(SctOutcome::status).toList());
    assertEquals(
        accepted ? Optional.empty() : Optional.of(NOT_TRANSPARENT),
        refusal.map(TlsException::reason));
  }

  @Test
  void embeddedSctsMustComeFromEnoughDistinctLogsForTheLifetime() {
    assertVerdict(false, ALL, Credential.ofChain(LEAF.chain()));
    assertVerdict(false, ALL, embedded(LEAF, A), VALID);
    assertVerdict(false, ALL, embedded(LEAF, A, A.at(NOW)), VALID, VALID);
    assertVerdict(true, ALL, embedded(LEAF, A, B), VALID, VALID);
    TestLeaf longer = leaf(EXPIRY.plusSeconds(1));
    assertVerdict(false, ALL, embedded(longer, A, B, B), VALID, VALID, VALID);
    assertVerdict(true, ALL, embedded(longer, A, B, C), VALID, VALID, VALID);
  }

  @Test
  void theExtensionAndTheStapleCountTogetherButApartFromTheCertificate() {
    assertVerdict(true, ALL, delivered(A, B), VALID, VALID);
    assertVerdict(true, ALL, stapled(Credential.ofChain(LEAF.chain()), A, B), VALID, VALID);
    assertVerdict(true, ALL, stapled(delivered(A), B), VALID, VALID);
    assertVerdict(false, ALL, stapled(delivered(A), A), VALID, VALID);
    assertVerdict(false, ALL, stapled(embedded(LEAF, A), B), VALID, VALID);
  }

  @Test
  void operatorsAreCountedAsTheyWereAtTheTimeOfEachSct() {
    assertVerdict(false, withB("One", "logs", USABLE), embedded(LEAF, A, B), VALID, VALID);
    String former = USABLE + ", \"previous_operators\": [{\"name\": \"%s\", \"end_time\": \"%s\"}]";
    Credential both = embedded(LEAF, A, B);
    assertVerdict(false, withB(former.formatted("One", ISSUED.plusMillis(1))), both, VALID, VALID);
    assertVerdict(true, withB(former.formatted("One", ISSUED)), both, VALID, VALID);

    PeerVerifier verifier =
        CertificateTransparency.builder(withB("One", "logs", former.formatted("Two", NOW)))
            .minimum(2, 2)
            .build()
            .over(CHAINS);
    assertEquals(Optional.empty(), refusal(verifier, claim(both)));
    assertTrue(refusal(verifier, claim(delivered(B.at(NOW), B, A))).isPresent());
  }

  @ParameterizedTest
  @CsvSource({
    "pending, false",
    "qualified, true",
    "usable, true",
    "readonly, true",
    "rejected, false"
  })
  void theStateOfALogDecidesWhetherItCounts(String state, boolean counts) {
    assertVerdict(
        counts,
        withB(state(state, ISSUED)),
        delivered(A, B),
        VALID,
        counts ? VALID : LOG_NOT_APPROVED);
  }

  @Test
  void aLogWithoutAStateDoesNotCount() {
    assertVerdict(false, withB("\"mmd\": 60"), delivered(A, B), VALID, LOG_NOT_APPROVED);
  }

  @Test
  void aRetiredLogCountsOnlyForWhatWasEmbeddedBeforeItRetired() {
    Instant end = ISSUED.plusSeconds(1);
    LogList logs = withB(state("retired", end));
    assertVerdict(true, logs, embedded(LEAF, A, B), VALID, VALID_BEFORE_RETIREMENT);
    assertVerdict(false, logs, delivered(A, B), VALID, LOG_RETIRED);
    assertVerdict(false, logs, embedded(LEAF, A, B.at(end)), VALID, LOG_RETIRED);
    // The retired log has backdated its SCT.
    assertVerdict(false, logs, embedded(LEAF, A.at(end), B), VALID, LOG_RETIRED);

    PeerVerifier anyOneLog =
        CertificateTransparency.builder(logs).minimum(1, 1).build().over(CHAINS);
    assertEquals(Optional.empty(), refusal(anyOneLog, claim(embedded(LEAF, A))));
    assertTrue(refusal(anyOneLog, claim(embedded(LEAF, B))).isPresent());
  }

  @Test
  void theCertificateMustExpireWithinTheLogsInterval() {
    String interval =
        USABLE
            + ", \"temporal_interval\": {\"start_inclusive\": \"%s\", \"end_exclusive\": \"%s\"}";
    Instant later = EXPIRY.plusSeconds(1);
    Credential both = delivered(A, B);
    assertVerdict(true, withB(interval.formatted(EXPIRY, later)), both, VALID, VALID);
    assertVerdict(false, withB(interval.formatted(NOW, EXPIRY)), both, VALID, OUTSIDE_INTERVAL);
    assertVerdict(
        false,
        withB(interval.formatted(later, later.plusSeconds(1))),
        both,
        VALID,
        OUTSIDE_INTERVAL);
  }

  @ParameterizedTest
  @CsvSource({
    "0000050000000001, true",
    "0700000000050000000001, true",
    "'', false",
    "00000400000001, false",
    "00000500, false",
    "00000500000000010000050000000002, false"
  })
  void anSctOfATiledLogNeedsOneLeafIndex(String extensions, boolean counts) {
    TestLog tiled = new TestLog("B", B.key(), ISSUED, extensions);
    assertVerdict(
        counts,
        withB("Two", "tiled_logs", USABLE),
        delivered(A, tiled),
        VALID,
        counts ? VALID : MALFORMED);
  }

  @Test
  void anSctThatDoesNotCountSaysWhyAndHarmsNoOther() {
    X509Certificate leaf = LEAF.certificate();
    byte[] newer = C.sct(leaf);
    newer[0] = 1;
    byte[] sound = C.sct(leaf);
    List<byte[]> scts =
        List.of(
            newer,
            Arrays.copyOf(sound, sound.length + 1),
            TestLog.create("stranger", P_256).sct(leaf),
            C.sct(CA.certificate()),
            C.at(NOW.plusMillis(1)).sct(leaf),
            C.at(Instant.ofEpochMilli(-1)).sct(leaf), // The largest unsigned timestamp.
            A.sct(leaf),
            B.sct(leaf));
    assertVerdict(
        true,
        ALL,
        Credential.ofChain(LEAF.chain())
            .withSctList(TestLog.sctList(scts))
            .withOcspResponse(new byte[3]),
        UNKNOWN_VERSION,
        MALFORMED,
        UNKNOWN_LOG,
        BAD_SIGNATURE,
        FROM_THE_FUTURE,
        FROM_THE_FUTURE,
        VALID,
        VALID,
        MALFORMED);
  }

  @Test
  void anEmbeddedSctIsBoundToItsIssuer() {
    Credential credential = embedded(LEAF, A);
    List<X509Certificate> path = List.of(credential.chain().get(0), TestCa.create().certificate());
    assertEquals(
        BAD_SIGNATURE,
        CertificateTransparency.of(ALL).outcomes(claim(credential), path).get(0).status());
  }

  @Test
  void noChangeOrCutLeavesAnSctCounting() {
    CertificateTransparency policy = CertificateTransparency.of(ALL);
    Credential bare = Credential.ofChain(LEAF.chain());
    byte[] list = listFor(bare, A);
    for (int i = 0; i < list.length; i++) {
      byte[] changed = list.clone();
      changed[i] ^= 0x40;
      for (byte[] broken : List.of(changed, Arrays.copyOf(list, i))) {
        // Unlike the TLS extension, a response brings the list past no check of its framing.
        byte[] response = TestLog.ocspResponse(CA, LEAF.certificate(), broken, NOW);
        var outcomes = policy.outcomes(claim(bare.withOcspResponse(response)), List.of());
        assertFalse(outcomes.isEmpty());
        assertTrue(outcomes.stream().noneMatch(SctOutcome::counts), outcomes::toString);
      }
    }
    assertVerdict(
        false,
        ALL,
        Credential.ofChain(TestLog.embed(CA, LEAF, new byte[] {0, 9, 1}).chain()),
        MALFORMED);
  }

  @Test
  void aPeerCannotCauseEndlessSignatureChecks() {
    List<byte[]> many = Collections.nCopies(300, A.sct(LEAF.certificate()));
    Credential padded = Credential.ofChain(LEAF.chain()).withSctList(TestLog.sctList(many));
    var outcomes = CertificateTransparency.of(ALL).outcomes(claim(padded), List.of());
    assertEquals(16, outcomes.stream().filter(SctOutcome::counts).count());
    assertEquals(NOT_CHECKED, outcomes.get(299).status());
  }

  @Test
  void anOutcomeNamesItsSourceLogAndOperator() {
    Credential credential = stapled(embedded(LEAF, A), B);
    credential = credential.withSctList(listFor(credential, C));
    var outcomes =
        CertificateTransparency.of(ALL)
            .outcomes(claim(credential), List.of(credential.chain().get(0), CA.certificate()));
    assertEquals(List.of(Source.values()), outcomes.stream().map(SctOutcome::source).toList());
    assertEquals(Optional.of(Base64.getEncoder().encodeToString(A.id())), outcomes.get(0).logId());
    assertEquals(
        "SCT in the OCSP response from \"B\" of \"B Inc.\" at 2030-05-22T00:00:00Z: valid",
        outcomes.get(2).toString());
  }

  @Test
  void itCombinesWithAnyVerifierAndOverridesNone() {
    CertificateTransparency policy = CertificateTransparency.of(ALL);
    PeerVerifier anything = policy.over(PeerVerifier.dangerousAcceptAnything());
    Credential alone = embedded(LEAF, A, B);
    Credential withIssuer = Credential.ofChain(List.of(alone.chain().get(0), CA.certificate()));
    assertTrue(anything.wantsOcspResponse());
    assertEquals(Optional.empty(), refusal(anything, claim(withIssuer)));
    assertTrue(refusal(anything, claim(alone)).orElseThrow().getMessage().contains("not checked"));
    assertEquals(
        CertificateProblem.WRONG_CERTIFICATE_TYPE,
        refusal(anything, claim(Credential.ofRawKey(LEAF.publicKey()))).orElseThrow().reason());

    TrustRoots others = TrustRoots.of(List.of(TestCa.create().certificate()));
    assertEquals(
        CertificateProblem.UNKNOWN_ISSUER,
        refusal(policy.over(ChainVerifier.of(others)), claim(alone)).orElseThrow().reason());
    assertEquals(CHAINS.authorities(), policy.over(CHAINS).authorities());
    assertThrows(
        ConfigException.class,
        () -> policy.over(PeerVerifier.pinnedRawKeys(List.of(LEAF.publicKey()))));
  }

  @Test
  void onlyTheVerifiedRootCanExemptAPath() {
    TestCa own = TestCa.create();
    TrustRoots exempt = TrustRoots.of(List.of(own.certificate()));
    PeerVerifier verifier =
        CertificateTransparency.builder(ALL)
            .exempt(exempt)
            .build()
            .over(ChainVerifier.of(ROOTS.plus(exempt)));
    assertEquals(
        Optional.empty(),
        refusal(verifier, claim(Credential.ofChain(own.issue(P_256, NAME).chain()))));
    Credential padded = Credential.ofChain(List.of(LEAF.certificate(), own.certificate()));
    assertEquals(NOT_TRANSPARENT, refusal(verifier, claim(padded)).orElseThrow().reason());
  }

  @Test
  void aVerdictEndsWithTheListOrWithAnAnnouncedRetirement() {
    Instant soon = NOW.plusSeconds(60);
    assertEquals(
        NOW.plus(Duration.ofDays(70)), verdictExpiry(CertificateTransparency.builder(ALL)));
    assertEquals(
        soon, verdictExpiry(CertificateTransparency.builder(withB(state("retired", soon)))));
    assertEquals(
        EXPIRY,
        verdictExpiry(
            CertificateTransparency.builder(ALL).maxListAge(Duration.ofSeconds(Long.MAX_VALUE))));
  }

  private static Instant verdictExpiry(CertificateTransparency.Builder policy) {
    PeerClaim claim = claim(delivered(A, B));
    assertEquals(Optional.empty(), refusal(policy.build().over(CHAINS), claim));
    return claim.verdictExpiry().orElseThrow();
  }

  @Test
  void thePolicyIdCoversAllThatDecidesButNotTheDateOfTheList() {
    Stream<PeerVerifier> verifiers =
        Stream.of(
                CertificateTransparency.builder(ALL),
                CertificateTransparency.builder(ALL).minimum(2, 2),
                CertificateTransparency.builder(ALL).minimum(2, 1),
                CertificateTransparency.builder(ALL).exempt(ROOTS),
                CertificateTransparency.builder(ALL).maxListAge(Duration.ofDays(7)),
                CertificateTransparency.builder(withB(USABLE)),
                CertificateTransparency.builder(withB("One", "logs", USABLE)),
                CertificateTransparency.builder(withB(state("retired", NOW))),
                CertificateTransparency.builder(withB(state("retired", ISSUED))))
            .map(builder -> builder.build().over(CHAINS));
    List<String> ids = Stream.concat(Stream.of(CHAINS), verifiers).map(each -> id(each)).toList();
    assertEquals(ids.size(), Set.copyOf(ids).size());
    var reordered = CertificateTransparency.of(LogList.parse(TestLog.listOf(ISSUED, C, B, A), NOW));
    assertEquals(ids.get(1), id(reordered.over(CHAINS)));
    assertNotEquals(ids.get(1), id(reordered.over(PeerVerifier.selfSigned(LEAF.certificate()))));
    assertEquals(Optional.empty(), reordered.over(CHAINS.and((claim, path) -> {})).policyId());
  }

  private static String id(PeerVerifier verifier) {
    return HexFormat.of().formatHex(verifier.policyId().orElseThrow());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aHandshakeBringsTheSctsAndEndsWithTheAlert(boolean tls12) throws Exception {
    Credential bare = Credential.ofChain(LEAF.chain());
    Identity one = Peers.identity(LEAF).withSctList(listFor(bare, A));
    Identity two = one.withOcspResponse(stapled(bare, B).ocspResponse().orElseThrow());
    Instant stale = NOW.plus(Duration.ofDays(70));
    link(tls12, two, stale.minusSeconds(1)).connect();
    assertTrue(
        link(tls12, one, NOW)
            .assertClientRefuses(NOT_TRANSPARENT, Alert.CERTIFICATE_UNKNOWN)
            .getMessage()
            .contains("1 of 2 logs and 1 of 2 operators beside it"));
    assertTrue(
        link(tls12, two, stale)
            .assertClientRefuses(LocalFailure.STALE_LOG_LIST, Alert.INTERNAL_ERROR)
            .getMessage()
            .contains("is 70 days old"));
  }

  private static Link link(boolean tls12, Identity server, Instant now) throws TlsException {
    return Link.of(
        Peers.client(tls12 ? ProtocolVersion.TLS_1_2 : ProtocolVersion.TLS_1_3)
            .clock(Clock.fixed(now, ZoneOffset.UTC))
            .verifier(CertificateTransparency.of(ALL).over(CHAINS)),
        ServerConfig.builder(Peers.PROVIDER).identity(server));
  }
}
