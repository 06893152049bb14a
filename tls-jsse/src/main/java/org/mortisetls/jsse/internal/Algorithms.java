package org.mortisetls.jsse.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.net.ssl.SSLParameters;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.core.ConfigBuilder;
import org.mortisetls.core.TlsConfig;

/** Lists of what a handshake may use, most preferred first. Each goes by its JSSE name. */
record Algorithms(
    List<ProtocolVersion> versions,
    List<CipherSuite> suites,
    List<NamedGroup> groups,
    List<SignatureScheme> schemes) {

  static Algorithms of(TlsConfig config) {
    return new Algorithms(
        config.versions(), config.cipherSuites(), config.groups(), config.signatureSchemes());
  }

  static String[] names(List<?> algorithms) {
    return algorithms.stream().map(Object::toString).toArray(String[]::new);
  }

  /** Picks what {@code names} lists, in its order, and passes over names that we lack. */
  static <T> List<T> named(@Nullable List<String> names, List<T> available, List<T> ifUnset) {
    if (names == null) {
      return ifUnset;
    }
    List<T> found = new ArrayList<>(Math.min(names.size(), available.size()));
    for (String name : names) {
      for (int i = 0; i < available.size(); i++) { // An iterator for each name would add up.
        T algorithm = available.get(i);
        if (algorithm.toString().equalsIgnoreCase(name) && !found.contains(algorithm)) {
          found.add(algorithm);
        }
      }
    }
    return found;
  }

  /** Returns parameters that hold these lists, as far as this JDK's can. */
  SSLParameters toParameters() {
    var parameters = new SSLParameters(names(suites), names(versions));
    ReflectiveParameter.NAMED_GROUPS.write(parameters, groups);
    ReflectiveParameter.SIGNATURE_SCHEMES.write(parameters, schemes);
    return parameters;
  }

  Algorithms plusGroups(List<NamedGroup> more) {
    return new Algorithms(
        versions, suites, Stream.concat(groups.stream(), more.stream()).toList(), schemes);
  }

  /** Gives a builder that holds {@code present} these lists instead. */
  void narrow(ConfigBuilder<?> builder, Algorithms present) {
    if (!versions.equals(present.versions)) {
      builder.versions(versions.toArray(ProtocolVersion[]::new));
    }
    if (!suites.equals(present.suites)) {
      builder.cipherSuites(suites.toArray(CipherSuite[]::new));
    }
    if (!groups.equals(present.groups)) {
      builder.groups(groups.toArray(NamedGroup[]::new));
    }
    if (!schemes.equals(present.schemes)) {
      builder.signatureSchemes(schemes.toArray(SignatureScheme[]::new));
    }
  }
}
