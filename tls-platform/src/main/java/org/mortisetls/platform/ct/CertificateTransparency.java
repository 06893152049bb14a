package org.mortisetls.platform.ct;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import javax.security.auth.x500.X500Principal;
import org.mortisetls.api.error.CertificateProblem;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.error.LocalFailure;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.internal.JdkHash;
import org.mortisetls.core.trust.CertificateType;
import org.mortisetls.core.trust.KeyPin;
import org.mortisetls.core.trust.PeerClaim;
import org.mortisetls.core.trust.PeerVerifier;
import org.mortisetls.core.trust.TrustRoots;
import org.mortisetls.platform.ct.SctOutcome.Source;
import org.mortisetls.platform.ct.SctOutcome.Status;
import org.mortisetls.platform.internal.Printable;

/**
 * Demands proof that a peer's certificate is in public logs (RFC 6962). Immutable.
 * <!-- given: TrustRoots companyRoots -->
 *
 * <pre>{@code
 * PeerVerifier verifier =
 *     CertificateTransparency.builder(LogList.load(Path.of("log_list.json")))
 *         .minimum(3, 2) // Three logs of two operators, whatever the lifetime.
 *         .maxListAge(Duration.ofDays(14))
 *         .exempt(companyRoots) // Public logs take no certificates of a private CA.
 *         .onOutcomes((claim, outcomes) -> outcomes.forEach(System.out::println))
 *         .build()
 *         .over(PlatformVerifier.builder().extraRoots(companyRoots).build());
 * }</pre>
 *
 * <p>The proof is a signed certificate timestamp (SCT) from each log. By default the policy is
 * Chrome's, which one of two sets of SCTs must meet with logs of two operators:
 *
 * <ul>
 *   <li>those in the certificate: two logs, or three if it is valid for more than 180 days, of
 *       which one has not retired;
 *   <li>those in the TLS extension and the stapled OCSP response: two logs that have not retired.
 * </ul>
 *
 * <p>The operator of a log is the one at the time of the SCT. Mortise checks the SCTs' signatures,
 * and asks no log whether it kept its promise. An SCT that does not count does no harm to the
 * others, though a TLS extension whose list is wrongly framed ends the handshake.
 *
 * <p>Mortise differs from Chrome in two ways. It counts SCTs in an OCSP response, which Chrome
 * ignores from version 148 on. And with a stale list it fails every full handshake, whereas Chrome
 * would stop enforcing.
 *
 * <p>A session resumes only until the list goes stale or a log that counted retires. If the inner
 * verifier has a {@code policyId()}, sessions also resume under a newer list in which no log has
 * changed.
 */
public final class CertificateTransparency {
  private static final Duration SHORT_LIFETIME = Duration.ofDays(180);
  private static final int MOST_OUTCOMES_IN_A_MESSAGE = 8;

  private final LogList logs;
  private final OptionalInt minimumLogs;
  private final int minimumOperators;
  private final Duration maxListAge;
  private final Set<KeyPin> exemptRoots;
  private final BiConsumer<PeerClaim, List<SctOutcome>> listener;

  private CertificateTransparency(Builder builder) {
    logs = builder.logs;
    minimumLogs = builder.minimumLogs;
    minimumOperators = builder.minimumOperators;
    maxListAge = builder.maxListAge;
    exemptRoots = Set.copyOf(builder.exemptRoots);
    listener = builder.listener;
  }

  /** Returns Chrome's policy on the given logs. */
  public static CertificateTransparency of(LogList logs) {
    return builder(logs).build();
  }

  /** Starts from Chrome's policy, to change it. */
  public static Builder builder(LogList logs) {
    return new Builder(logs);
  }

  /**
   * Returns a verifier that accepts a peer if {@code verifier} does and the policy is met. It
   * refuses with {@link CertificateProblem#NOT_TRANSPARENT}, or with {@link
   * LocalFailure#STALE_LOG_LIST} once the list is too old.
   *
   * @throws ConfigException if {@code verifier} takes no certificates
   */
  public PeerVerifier over(PeerVerifier verifier) {
    if (!verifier.certificateTypes().contains(CertificateType.X509)) {
      throw new ConfigException(
          "Certificate Transparency needs certificates, but the verifier takes only raw keys");
    }
    return new Enforcer(verifier);
  }

  /**
   * Judges each SCT of a claim, without applying the policy or minding the age of the list.
   *
   * <p>Call it from {@link PeerVerifier#and} to watch what servers send before you enforce a
   * policy.
   *
   * @param path the verified path, leaf first, which names the issuer
   */
  public List<SctOutcome> outcomes(PeerClaim claim, List<X509Certificate> path) {
    return claim.credential().chain().isEmpty() ? List.of() : SctCheck.run(logs, claim, path);
  }

  private void enforce(PeerClaim claim, List<X509Certificate> path) throws TlsException {
    if (claim.credential().type() != CertificateType.X509) {
      throw new TlsException(
          CertificateProblem.WRONG_CERTIFICATE_TYPE,
          "a raw key cannot be in a log of certificates");
    }
    if (!path.isEmpty() && exemptRoots.contains(KeyPin.of(path.get(path.size() - 1)))) {
      return;
    }
    Duration age = Duration.between(logs.timestamp(), claim.now());
    if (age.compareTo(maxListAge) >= 0) {
      throw new TlsException(
          LocalFailure.STALE_LOG_LIST,
          "%s is %d days old, and the limit is %d days; get a newer one"
              .formatted(logs, age.toDays(), maxListAge.toDays()));
    }
    List<SctOutcome> outcomes = outcomes(claim, path);
    listener.accept(claim, outcomes);
    requireEnough(claim.credential().chain().get(0), outcomes);

    if (maxListAge.toSeconds() < Instant.MAX.getEpochSecond() - logs.timestamp().getEpochSecond()) {
      claim.limitVerdict(logs.timestamp().plus(maxListAge));
    }
    // A list may announce a retirement ahead of time.
    outcomes.stream()
        .filter(outcome -> outcome.status() == Status.VALID)
        .forEach(outcome -> claim.limitVerdict(outcome.log().orElseThrow().retired()));
  }

  private void requireEnough(X509Certificate leaf, List<SctOutcome> outcomes) throws TlsException {
    Duration lifetime =
        Duration.between(leaf.getNotBefore().toInstant(), leaf.getNotAfter().toInstant());
    int embeddedLogs = minimumLogs.orElse(lifetime.compareTo(SHORT_LIFETIME) > 0 ? 3 : 2);
    int deliveredLogs = minimumLogs.orElse(2);
    Map<Boolean, List<SctOutcome>> byEmbedding =
        outcomes.stream()
            .filter(SctOutcome::counts)
            .collect(Collectors.partitioningBy(each -> each.source() == Source.CERTIFICATE));
    Tally embedded = Tally.of(requireNonNull(byEmbedding.get(true)));
    Tally delivered = Tally.of(requireNonNull(byEmbedding.get(false)));
    if (embedded.meets(embeddedLogs, minimumOperators)
        || delivered.meets(deliveredLogs, minimumOperators)) {
      return;
    }
    String subject = Printable.subject(leaf);
    if (outcomes.isEmpty()) {
      throw new TlsException(CertificateProblem.NOT_TRANSPARENT, subject + " came with no SCT");
    }
    throw new TlsException(
        CertificateProblem.NOT_TRANSPARENT,
        "%s has %s in the certificate, and %s beside it; %s%s"
            .formatted(
                subject,
                embedded.against(embeddedLogs, minimumOperators),
                delivered.against(deliveredLogs, minimumOperators),
                outcomes.stream()
                    .limit(MOST_OUTCOMES_IN_A_MESSAGE)
                    .map(SctOutcome::toString)
                    .collect(Collectors.joining("; ")),
                outcomes.size() > MOST_OUTCOMES_IN_A_MESSAGE ? "; and more" : ""));
  }

  /** How many distinct logs and operators some SCTs that count come from. */
  private record Tally(int logs, int operators, boolean hasCurrentLog) {
    static Tally of(List<SctOutcome> counted) {
      // A log that changed hands could otherwise stand for both of its operators.
      Map<String, String> operatorOfLog = new HashMap<>();
      counted.forEach(
          each ->
              operatorOfLog.putIfAbsent(each.logId().orElseThrow(), each.operator().orElseThrow()));
      return new Tally(
          operatorOfLog.size(),
          Set.copyOf(operatorOfLog.values()).size(),
          counted.stream().anyMatch(each -> each.status() == Status.VALID));
    }

    boolean meets(int neededLogs, int neededOperators) {
      return hasCurrentLog && logs >= neededLogs && operators >= neededOperators;
    }

    String against(int neededLogs, int neededOperators) {
      return "%d of %d logs%s and %d of %d operators"
          .formatted(
              logs,
              neededLogs,
              logs > 0 && !hasCurrentLog ? " (all retired)" : "",
              operators,
              neededOperators);
    }
  }

  /** Leaves out the list's date, so that sessions outlast a daily update that changes no log. */
  private byte[] digestWith(byte[] innerPolicy) {
    List<Object> facts =
        new ArrayList<>(
            List.of(
                "transparency",
                HexFormat.of().formatHex(innerPolicy),
                minimumLogs.orElse(0),
                minimumOperators,
                maxListAge,
                exemptRoots.stream().map(KeyPin::toString).sorted().toList()));
    logs.logs().forEach(log -> facts.addAll(log.facts()));
    String text =
        facts.stream()
            .map(String::valueOf)
            .map(fact -> fact.length() + ":" + fact)
            .collect(Collectors.joining());
    return JdkHash.sha256(text.getBytes(UTF_8));
  }

  /** Asks for certificates alone, and for a staple and SCTs, as a verifier does by default. */
  private final class Enforcer implements PeerVerifier {
    private final PeerVerifier checked;
    private final Optional<byte[]> policyId;

    Enforcer(PeerVerifier inner) {
      checked = inner.and(CertificateTransparency.this::enforce);
      policyId = inner.policyId().map(CertificateTransparency.this::digestWith);
    }

    @Override
    public CompletionStage<List<X509Certificate>> verify(PeerClaim claim) throws TlsException {
      return checked.verify(claim);
    }

    @Override
    public Optional<byte[]> policyId() {
      return policyId.map(byte[]::clone);
    }

    @Override
    public List<X500Principal> authorities() {
      return checked.authorities();
    }
  }

  /** Collects the settings of a {@link CertificateTransparency}. */
  public static final class Builder {
    private final LogList logs;
    private final Set<KeyPin> exemptRoots = new HashSet<>();
    private OptionalInt minimumLogs = OptionalInt.empty();
    private int minimumOperators = 2;
    private Duration maxListAge = Duration.ofDays(70);
    private BiConsumer<PeerClaim, List<SctOutcome>> listener = (claim, outcomes) -> {};

    private Builder(LogList logs) {
      this.logs = requireNonNull(logs);
    }

    /**
     * Sets how many distinct logs and operators are needed, whatever the certificate's lifetime.
     *
     * @throws ConfigException unless there is at least one operator, and a log for each
     */
    public Builder minimum(int logs, int operators) {
      if (operators < 1 || logs < operators) {
        throw new ConfigException("demand at least one operator, and at least as many logs");
      }
      minimumLogs = OptionalInt.of(logs);
      minimumOperators = operators;
      return this;
    }

    /**
     * Sets the age at which the list is stale. The default is 70 days.
     *
     * @throws ConfigException unless it is positive
     */
    public Builder maxListAge(Duration age) {
      if (age.isNegative() || age.isZero()) {
        throw new ConfigException("the greatest age of the log list must be positive");
      }
      maxListAge = age;
      return this;
    }

    /** Adds roots under which no SCT is needed, as public logs do not take a private CA's work. */
    public Builder exempt(TrustRoots roots) {
      roots.certificates().forEach(root -> exemptRoots.add(KeyPin.of(root)));
      return this;
    }

    /**
     * Sets who is told the outcome of each SCT, before the policy is applied. It is called from
     * many threads at once, and not for a resumed session or under an exempt root.
     */
    public Builder onOutcomes(BiConsumer<PeerClaim, List<SctOutcome>> consumer) {
      listener = requireNonNull(consumer);
      return this;
    }

    /** Returns the policy. */
    public CertificateTransparency build() {
      return new CertificateTransparency(this);
    }
  }
}
