package org.mortisetls.jsse.internal;

import java.io.IOException;
import java.security.AlgorithmConstraints;
import java.security.AlgorithmParameters;
import java.security.CryptoPrimitive;
import java.security.GeneralSecurityException;
import java.security.Key;
import java.security.Security;
import java.security.interfaces.DSAKey;
import java.security.interfaces.ECKey;
import java.security.interfaces.EdECKey;
import java.security.interfaces.RSAKey;
import java.security.spec.AlgorithmParameterSpec;
import java.security.spec.ECGenParameterSpec;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.SignatureScheme;

/**
 * The rules of the JDK's two lists of disabled algorithms that SunJSSE applies to a chain after a
 * plain trust manager: those on names, curves and key sizes. Like SunJSSE, it passes over rules
 * that depend on {@code jdkCA}, {@code usage} or {@code denyAfter}.
 *
 * <p>The JDK's public means of applying them is a PKIX validation. That would also refuse chains
 * that a manager is free to accept, such as an expired one or a leaf without its issuer.
 */
final class DisabledAlgorithms implements AlgorithmConstraints {
  private static final String NAMED_CURVES = "jdk.disabled.namedCurves";
  private static final Pattern KEY_SIZE =
      Pattern.compile("(\\S+)\\s+keySize\\s+([<>]=?|[=!]=)\\s+(\\d{1,9})");
  private static final Pattern HANDSHAKE_ONLY =
      Pattern.compile("(?i)(\\S+)\\s+usage\\s+(.*\\s)?HandshakeSignature(\\s.*)?");
  private static final Pattern NIST_CURVE = Pattern.compile("secp(\\d{3})r1");
  private static final Pattern NAME_PARTS = Pattern.compile("WITH|AND|IN|/");

  private record SizeRule(String algorithm, String operator, int bits) {
    boolean bars(int size) {
      return switch (operator) {
        case "<" -> size < bits;
        case "<=" -> size <= bits;
        case ">" -> size > bits;
        case ">=" -> size >= bits;
        case "==" -> size == bits;
        default -> size != bits;
      };
    }
  }

  private final Set<String> names = new HashSet<>();
  private final Set<String> namesInHandshakes = new HashSet<>();
  private final List<String> possibleCurves = new ArrayList<>();
  private final List<SizeRule> sizes = new ArrayList<>();
  private volatile @Nullable Set<String> curveIds;

  DisabledAlgorithms() {
    for (String property :
        List.of("jdk.certpath.disabledAlgorithms", "jdk.tls.disabledAlgorithms")) {
      for (String rule : RoleDefaults.split(Security.getProperty(property))) {
        if (rule.equalsIgnoreCase("include " + NAMED_CURVES)) {
          RoleDefaults.split(Security.getProperty(NAMED_CURVES)).forEach(this::add);
        } else {
          add(rule);
        }
      }
    }
  }

  private void add(String rule) {
    Matcher size = KEY_SIZE.matcher(rule);
    Matcher handshakeOnly = HANDSHAKE_ONLY.matcher(rule);
    if (handshakeOnly.matches()) {
      namesInHandshakes.add(normalize(handshakeOnly.group(1)));
    } else if (size.matches()) {
      sizes.add(new SizeRule(size.group(1), size.group(2), Integer.parseInt(size.group(3))));
    } else {
      names.add(normalize(rule));
      possibleCurves.add(rule);
    }
  }

  /** Looks the curves up on first use, as most contexts have no plain trust manager. */
  private Set<String> disabledCurves() {
    Set<String> found = curveIds;
    if (found == null) {
      found =
          possibleCurves.stream()
              .flatMap(name -> curveId(new ECGenParameterSpec(name)).stream())
              .collect(Collectors.toUnmodifiableSet());
      curveIds = found;
    }
    return found;
  }

  /** The JDK takes SHA-1 and SHA1 for the same name. */
  private static String normalize(String name) {
    return name.toUpperCase(Locale.ROOT).replace("SHA-", "SHA");
  }

  /** Returns a curve's encoded OID, which is the same under each of its names. */
  private static Optional<String> curveId(AlgorithmParameterSpec curve) {
    try {
      var parameters = AlgorithmParameters.getInstance("EC");
      parameters.init(curve);
      return Optional.of(HexFormat.of().formatHex(parameters.getEncoded()));
    } catch (GeneralSecurityException | IOException notACurve) {
      return Optional.empty();
    }
  }

  @Override
  public boolean permits(
      Set<CryptoPrimitive> uses, String algorithm, @Nullable AlgorithmParameters parameters) {
    String name = normalize(algorithm);
    return !names.contains(name) && NAME_PARTS.splitAsStream(name).noneMatch(names::contains);
  }

  @Override
  public boolean permits(Set<CryptoPrimitive> uses, Key key) {
    if (!permits(uses, key.getAlgorithm(), null)) {
      return false;
    }
    if (key instanceof RSAKey rsa) {
      return permitsSize(key.getAlgorithm(), rsa.getModulus().bitLength());
    }
    if (key instanceof DSAKey dsa && dsa.getParams() != null) {
      return permitsSize(key.getAlgorithm(), dsa.getParams().getP().bitLength());
    }
    if (key instanceof ECKey ec) {
      Set<String> curves = disabledCurves();
      return permitsSize(key.getAlgorithm(), ec.getParams().getOrder().bitLength())
          && (curves.isEmpty() || curveId(ec.getParams()).filter(curves::contains).isEmpty());
    }
    return !(key instanceof EdECKey edwards) || permits(uses, edwards.getParams().getName(), null);
  }

  @Override
  public boolean permits(
      Set<CryptoPrimitive> uses,
      String algorithm,
      Key key,
      @Nullable AlgorithmParameters parameters) {
    return permits(uses, algorithm, parameters) && permits(uses, key);
  }

  /**
   * SunJSSE also holds a named group or a signature scheme on a NIST curve to the rules on sizes.
   */
  boolean permitsCurveOf(String groupOrScheme) {
    Matcher curve = NIST_CURVE.matcher(groupOrScheme);
    return !curve.find() || permitsSize("EC", Integer.parseInt(curve.group(1)));
  }

  /**
   * Tells whether no rule with {@code usage HandshakeSignature} names a scheme, or a part of its
   * JCA name.
   */
  boolean permitsInHandshakes(String schemeOrJcaName) {
    String name = normalize(schemeOrJcaName);
    return !namesInHandshakes.contains(name)
        && NAME_PARTS.splitAsStream(name).noneMatch(namesInHandshakes::contains);
  }

  /** Returns the schemes that may sign certificates, if those are more than may sign handshakes. */
  Optional<SignatureScheme[]> schemesOfCertificates(List<SignatureScheme> offered) {
    boolean alike =
        offered.stream()
            .allMatch(
                scheme ->
                    permitsInHandshakes(scheme.toString())
                        && permitsInHandshakes(JcaNames.signature(scheme)));
    return alike
        ? Optional.empty()
        : Optional.of(
            offered.stream()
                .filter(
                    scheme ->
                        permits(Algorithms.SIGNATURE, scheme.toString(), null)
                            && permits(Algorithms.SIGNATURE, JcaNames.signature(scheme), null))
                .toArray(SignatureScheme[]::new));
  }

  private boolean permitsSize(String algorithm, int bits) {
    return sizes.stream()
        .noneMatch(rule -> rule.algorithm().equalsIgnoreCase(algorithm) && rule.bars(bits));
  }
}
