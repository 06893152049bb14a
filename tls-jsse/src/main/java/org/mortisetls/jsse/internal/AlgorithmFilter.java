package org.mortisetls.jsse.internal;

import java.security.AlgorithmConstraints;
import java.security.AlgorithmParameters;
import java.security.CryptoPrimitive;
import java.security.GeneralSecurityException;
import java.security.spec.AlgorithmParameterSpec;
import java.security.spec.ECGenParameterSpec;
import java.security.spec.MGF1ParameterSpec;
import java.security.spec.PSSParameterSpec;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.error.ConfigException;

/** Puts to {@link AlgorithmConstraints} the questions that SunJSSE asks before a handshake. */
final class AlgorithmFilter {
  static final Set<CryptoPrimitive> AGREEMENT = Set.of(CryptoPrimitive.KEY_AGREEMENT);
  static final Set<CryptoPrimitive> SIGNATURE = Set.of(CryptoPrimitive.SIGNATURE);

  private static final Pattern NIST_CURVE = Pattern.compile("secp\\d{3}r1");

  /** By curve or scheme. Parameters cannot change once they are set, so connections share them. */
  private static final Map<String, AlgorithmParameters> PARAMETERS = new ConcurrentHashMap<>();

  private final AlgorithmConstraints constraints;
  private final boolean showsParameters;

  private AlgorithmFilter(AlgorithmConstraints constraints, boolean showsParameters) {
    this.constraints = constraints;
    this.showsParameters = showsParameters;
  }

  static AlgorithmFilter withParameters(AlgorithmConstraints constraints) {
    return new AlgorithmFilter(constraints, true);
  }

  /** Spares a new context the loading of the JDK's providers, which make the parameters. */
  static AlgorithmFilter byName(AlgorithmConstraints constraints) {
    return new AlgorithmFilter(constraints, false);
  }

  Algorithms apply(Algorithms all) {
    return narrow(all, group -> permitsGroup(group.name()), scheme -> permitsScheme(scheme.name()));
  }

  /** A context on a config asks about each algorithm's own names, and not about its key type. */
  Algorithms applyToOwnNames(Algorithms all) {
    return narrow(
        all,
        this::permitsName,
        scheme ->
            constraints.permits(SIGNATURE, scheme.name(), null)
                && constraints.permits(SIGNATURE, JcaNames.signature(scheme), null));
  }

  private Algorithms narrow(
      Algorithms all, Predicate<NamedGroup> groups, Predicate<SignatureScheme> schemes) {
    return new Algorithms(
        all.versions().stream().filter(this::permitsName).toList(),
        all.suites().stream().filter(this::permitsName).toList(),
        all.groups().stream().filter(groups).toList(),
        all.schemes().stream().filter(schemes).toList());
  }

  private boolean permitsName(Object algorithm) {
    return constraints.permits(AGREEMENT, algorithm.toString(), null);
  }

  private boolean permitsGroup(String group) {
    if (!permitsName(group)) {
      return false;
    }
    if (NIST_CURVE.matcher(group).matches()) {
      return constraints.permits(AGREEMENT, "EC", showsParameters ? curve(group) : null);
    }
    if (group.startsWith("ffdhe")) {
      return permitsName("DiffieHellman");
    }
    return !group.equals(NamedGroup.X25519.name()) || permitsName("XDH");
  }

  boolean permitsScheme(String scheme) {
    Matcher curve = NIST_CURVE.matcher(scheme);
    AlgorithmParameters parameters =
        showsParameters && scheme.startsWith("rsa_pss_")
            ? PARAMETERS.computeIfAbsent(scheme, AlgorithmFilter::pss)
            : null;
    return constraints.permits(SIGNATURE, scheme, null)
        && constraints.permits(SIGNATURE, JcaNames.keyTypeOfScheme(scheme), null)
        && constraints.permits(SIGNATURE, JcaNames.signature(scheme), parameters)
        && (!curve.find() || permitsGroup(curve.group()));
  }

  static AlgorithmParameters curve(String name) {
    return PARAMETERS.computeIfAbsent(name, any -> parameters("EC", new ECGenParameterSpec(name)));
  }

  /** The salt is as long as the hash (RFC 8446 section 4.2.3). */
  private static AlgorithmParameters pss(String scheme) {
    int bits = Integer.parseInt(scheme.substring(scheme.lastIndexOf("sha") + "sha".length()));
    String hash = "SHA-" + bits;
    return parameters(
        "RSASSA-PSS",
        new PSSParameterSpec(
            hash,
            "MGF1",
            new MGF1ParameterSpec(hash),
            bits / Byte.SIZE,
            PSSParameterSpec.TRAILER_FIELD_BC));
  }

  private static AlgorithmParameters parameters(String algorithm, AlgorithmParameterSpec values) {
    try {
      var parameters = AlgorithmParameters.getInstance(algorithm);
      parameters.init(values);
      return parameters;
    } catch (GeneralSecurityException e) {
      throw new ConfigException(
          "the algorithm constraints cannot be asked about " + algorithm + ": " + e);
    }
  }
}
