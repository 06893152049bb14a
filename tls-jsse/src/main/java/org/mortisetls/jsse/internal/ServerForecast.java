package org.mortisetls.jsse.internal;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.core.handshake.ClientHelloInfo;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.keys.IdentityRequest;
import org.mortisetls.core.keys.IdentitySource;
import org.mortisetls.core.trust.Credential;

/**
 * What a server would choose for a hello. An ALPN selector and a key manager read that from the
 * handshake session, but they run before the engine has chosen.
 */
final class ServerForecast {
  private final Optional<IdentityRequest> request;
  private final List<CipherSuite> suites;
  private final IdentitySource identities;
  private volatile boolean mayAskForKeys = true;

  /** Takes the {@code suites} that both sides have, most preferred first. */
  ServerForecast(
      ClientHelloInfo hello,
      List<ProtocolVersion> enabled,
      List<CipherSuite> suites,
      IdentitySource identities) {
    this.suites = suites;
    this.identities = identities;
    request = requestFor(hello, enabled, suites);
  }

  private static Optional<IdentityRequest> requestFor(
      ClientHelloInfo hello, List<ProtocolVersion> enabled, List<CipherSuite> suites) {
    for (ProtocolVersion version : hello.versions()) {
      for (CipherSuite suite : suites) {
        if (suite.version() == version && enabled.contains(version)) {
          return Optional.of(
              new IdentityRequest(
                  version, hello.serverName().orElse(null), hello.signatureSchemes(), List.of()));
        }
      }
    }
    return Optional.empty();
  }

  Optional<ProtocolVersion> version() {
    return request.map(IdentityRequest::version);
  }

  /** Stops consulting the key manager, which may itself read the forecast from now on. */
  void stopAskingForKeys() {
    mayAskForKeys = false;
  }

  /** Under TLS 1.2 the suite depends on the key. */
  Optional<CipherSuite> suite() {
    if (version().equals(Optional.of(ProtocolVersion.TLS_1_3))) {
      return firstSuite(CipherSuite.ServerKey.ANY);
    }
    if (!mayAskForKeys) {
      return Optional.empty();
    }
    mayAskForKeys = false;
    try {
      return credential()
          .flatMap(own -> firstSuite(JcaNames.serverKey(own.publicKey().algorithm())));
    } finally {
      mayAskForKeys = true;
    }
  }

  private Optional<CipherSuite> firstSuite(CipherSuite.ServerKey key) {
    return suites.stream().filter(suite -> suite.serverKey() == key).findFirst();
  }

  /** Returns the likely credential. A resumed session reports it too, as it records none itself. */
  Optional<Credential> credential() {
    return request.flatMap(
        asked ->
            identities.candidates(asked).stream()
                .map(Identity::credential)
                .filter(own -> !own.chain().isEmpty())
                .min(Comparator.comparing(own -> !canSign(asked, own.publicKey().algorithm()))));
  }

  private static boolean canSign(IdentityRequest request, KeyAlgorithm key) {
    return request.schemes().stream().anyMatch(scheme -> scheme.fits(key, request.version()));
  }
}
