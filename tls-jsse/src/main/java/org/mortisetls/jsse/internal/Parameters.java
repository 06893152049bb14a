package org.mortisetls.jsse.internal;

import java.security.AlgorithmConstraints;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SNIMatcher;
import javax.net.ssl.SNIServerName;
import javax.net.ssl.SSLParameters;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.error.LocalFailure;
import org.mortisetls.api.error.TlsException;

/**
 * The settings of one engine, socket or server socket. What is left unset follows the context's
 * defaults for the role, which can change until the handshake starts.
 */
final class Parameters {
  private static final Pattern PROTOCOL_NAME =
      Pattern.compile("SSLv2Hello|SSLv3|TLSv1(\\.[123])?|DTLSv1\\.[02]");
  private static final Pattern SUITE_NAME = Pattern.compile("(SSL|TLS)_\\w+");

  volatile boolean client;
  volatile boolean createsSessions = true;

  private final Backend backend;
  private @Nullable List<String> versions;
  private @Nullable List<String> suites;
  private @Nullable List<String> groups;
  private @Nullable List<String> schemes;
  private @Nullable List<String> protocols;
  private @Nullable List<SNIServerName> serverNames;
  private @Nullable Collection<SNIMatcher> matchers;
  private @Nullable String identification;
  private @Nullable AlgorithmConstraints constraints;
  private @Nullable Boolean prefersOwnSuites;
  private ClientAuth clientAuth = ClientAuth.NONE;
  private int largestPacket;

  Parameters(Backend backend, boolean client) {
    this.backend = backend;
    this.client = client;
  }

  /** Returns a copy that later changes do not reach. */
  synchronized Parameters snapshot() {
    var copy = new Parameters(backend, client);
    copy.createsSessions = createsSessions;
    copy.versions = versions;
    copy.suites = suites;
    copy.groups = groups;
    copy.schemes = schemes;
    copy.protocols = protocols;
    copy.serverNames = serverNames;
    copy.matchers = matchers;
    copy.identification = identification;
    copy.constraints = constraints;
    copy.prefersOwnSuites = prefersOwnSuites;
    copy.clientAuth = clientAuth;
    copy.largestPacket = largestPacket;
    return copy;
  }

  private RoleDefaults defaults() {
    return backend.defaults(client);
  }

  Algorithms supported() {
    return defaults().supported();
  }

  synchronized Algorithms enabled() {
    Algorithms all = supported();
    Algorithms usual = defaults().enabled();
    return new Algorithms(
        Algorithms.named(versions, all.versions(), usual.versions()),
        Algorithms.named(suites, all.suites(), usual.suites()),
        Algorithms.named(groups, all.groups(), usual.groups()),
        Algorithms.named(schemes, all.schemes(), usual.schemes()));
  }

  /** Returns what is enabled and within the constraints. */
  synchronized Algorithms usable() {
    Algorithms usable = enabled();
    if (constraints != null) {
      usable =
          backend.followsSunJsse()
              ? AlgorithmFilter.withParameters(constraints).apply(usable)
              : AlgorithmFilter.byName(constraints).applyToOwnNames(usable);
    }
    requireAny("protocols", usable.versions(), versions);
    requireAny("cipher suites", usable.suites(), suites);
    requireAny("named groups", usable.groups(), groups);
    requireAny("signature schemes", usable.schemes(), schemes);
    return usable;
  }

  private static void requireAny(String what, List<?> usable, @Nullable List<String> asked) {
    if (usable.isEmpty()) {
      throw new ConfigException(
          "none of the enabled "
              + what
              + (asked == null ? "" : " " + asked)
              + " is both supported and permitted");
    }
  }

  synchronized void enableProtocols(String @Nullable [] names) {
    versions = wellFormed("protocol", names, PROTOCOL_NAME, supported().versions());
  }

  synchronized void enableSuites(String @Nullable [] names) {
    suites = wellFormed("cipher suite", names, SUITE_NAME, supported().suites());
  }

  /**
   * Frameworks list the JDK's algorithms, so only a name that no provider could have is refused.
   */
  private static List<String> wellFormed(
      String what, String @Nullable [] names, Pattern shape, List<?> supported) {
    if (names == null) {
      throw new IllegalArgumentException("the list of " + what + "s is null");
    }
    Matcher matcher = null;
    for (String name : names) {
      if (name != null && isAmong(supported, name)) {
        continue;
      }
      matcher = matcher == null ? shape.matcher("") : matcher;
      if (name == null || !matcher.reset(name).matches()) {
        throw new IllegalArgumentException(name + " is not the name of a " + what);
      }
    }
    return List.of(names);
  }

  private static boolean isAmong(List<?> algorithms, String name) {
    for (int i = 0; i < algorithms.size(); i++) {
      if (algorithms.get(i).toString().equals(name)) {
        return true;
      }
    }
    return false;
  }

  void requireSessionCreation() throws TlsException {
    if (!createsSessions) {
      throw new TlsException(
          LocalFailure.ACCESS_DENIED, "session creation is off, and no session can be resumed");
    }
  }

  synchronized ClientAuth clientAuth() {
    return clientAuth.atLeast(defaults().clientAuth());
  }

  synchronized void setClientAuth(ClientAuth level, boolean enabled) {
    clientAuth = enabled ? level : ClientAuth.NONE;
  }

  synchronized List<String> applicationProtocols() {
    return protocols != null ? protocols : defaults().protocols();
  }

  synchronized boolean prefersOwnSuites() {
    return prefersOwnSuites != null ? prefersOwnSuites : defaults().prefersOwnSuites();
  }

  /** Returns null if the names were left alone, and so follow the peer's host. */
  synchronized @Nullable List<SNIServerName> serverNames() {
    return serverNames;
  }

  /** Returns null if the schemes were left alone, or were only read and written back. */
  synchronized @Nullable List<String> chosenSchemes() {
    return schemes == null
            || schemes.equals(List.of(Algorithms.names(defaults().enabled().schemes())))
        ? null
        : schemes;
  }

  synchronized Collection<SNIMatcher> matchers() {
    return matchers == null ? List.of() : matchers;
  }

  /** Returns the endpoint identification algorithm, or an empty string. */
  synchronized String identification() {
    return Objects.toString(identification, "");
  }

  synchronized @Nullable AlgorithmConstraints constraints() {
    return constraints;
  }

  synchronized ConfigOverrides overrides(Algorithms usable, List<String> alpn) {
    return new ConfigOverrides(usable, alpn, largestPacket, prefersOwnSuites(), clientAuth());
  }

  synchronized SSLParameters get() {
    SSLParameters result = enabled().toParameters();
    if (clientAuth() == ClientAuth.NEEDED) {
      result.setNeedClientAuth(true);
    } else {
      result.setWantClientAuth(clientAuth() == ClientAuth.WANTED);
    }
    result.setApplicationProtocols(applicationProtocols().toArray(String[]::new));
    result.setServerNames(serverNames);
    result.setSNIMatchers(matchers);
    result.setEndpointIdentificationAlgorithm(identification);
    result.setAlgorithmConstraints(constraints);
    result.setUseCipherSuitesOrder(prefersOwnSuites());
    result.setMaximumPacketSize(largestPacket);
    return result;
  }

  /**
   * As in SunJSSE, a null keeps the earlier value, except that it resets the groups. Callers count
   * on that when they add one setting with new parameters, and must not lose a check by it.
   */
  synchronized void set(SSLParameters given) {
    String[] givenSuites = given.getCipherSuites();
    if (givenSuites != null) {
      enableSuites(givenSuites);
    }
    String[] givenVersions = given.getProtocols();
    if (givenVersions != null) {
      enableProtocols(givenVersions);
    }
    serverNames = orKept(given.getServerNames(), serverNames);
    matchers = orKept(given.getSNIMatchers(), matchers);
    identification = orKept(given.getEndpointIdentificationAlgorithm(), identification);
    constraints = orKept(given.getAlgorithmConstraints(), constraints);
    schemes = orKept(ReflectiveParameter.SIGNATURE_SCHEMES.read(given), schemes);
    groups = ReflectiveParameter.NAMED_GROUPS.read(given);
    if (given.getNeedClientAuth()) {
      clientAuth = ClientAuth.NEEDED;
    } else {
      setClientAuth(ClientAuth.WANTED, given.getWantClientAuth());
    }
    protocols = List.of(given.getApplicationProtocols());
    prefersOwnSuites = given.getUseCipherSuitesOrder();
    largestPacket = given.getMaximumPacketSize();
  }

  private static <T> @Nullable T orKept(@Nullable T given, @Nullable T earlier) {
    return given != null ? given : earlier;
  }
}
