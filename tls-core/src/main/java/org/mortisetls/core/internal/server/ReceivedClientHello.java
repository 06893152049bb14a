package org.mortisetls.core.internal.server;

import static org.mortisetls.core.internal.spi.ExtensionType.PRE_SHARED_KEY;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.CodePoint;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.handshake.ClientHelloInfo;
import org.mortisetls.core.internal.handshake.CertificatePreferences;
import org.mortisetls.core.internal.spi.ClientHello;
import org.mortisetls.core.internal.spi.CodeList;
import org.mortisetls.core.internal.spi.ExtensionType;
import org.mortisetls.core.internal.spi.Extensions;
import org.mortisetls.core.internal.wire.ExtensionBodies;
import org.mortisetls.core.internal.wire.KeyShareEntry;
import org.mortisetls.core.internal.wire.OfferedPsks;
import org.mortisetls.core.internal.wire.StandardSchemes;
import org.mortisetls.core.trust.ServerName;

/** A ClientHello with the extensions that every config needs parsed. */
final class ReceivedClientHello implements ClientHelloInfo {
  private final ClientHello hello;
  private final @Nullable ServerName name;
  private final List<String> protocols;
  private final List<ProtocolVersion> versions;
  private final CodeList groups;
  private final CertificatePreferences preferences;
  private final @Nullable OfferedPsks psks;

  private final int wireLength;
  private @Nullable Map<Integer, byte[]> keyShares;

  /**
   * {@code wireLength} is the size of the hello as it arrived, or of the two together after a
   * retry.
   */
  ReceivedClientHello(ClientHello hello, int wireLength) throws TlsException {
    this.wireLength = wireLength;
    Extensions extensions = hello.extensions();
    this.hello = hello;
    this.name =
        hostName(
            extensions.parse(ExtensionType.SERVER_NAME, ExtensionBodies::readHostName).orElse(""));
    this.protocols =
        extensions.parse(ExtensionType.ALPN, ExtensionBodies::readProtocols).orElse(List.of());
    this.groups =
        extensions
            .parse(ExtensionType.SUPPORTED_GROUPS, ExtensionBodies::readLongCodeList)
            .orElse(CodeList.EMPTY);
    this.preferences = CertificatePreferences.of(extensions);

    this.versions = hello.versions();
    // To TLS 1.2 the extension is an unknown one, and so to be ignored (RFC 5246 section 7.4.1.4).
    this.psks =
        versions.contains(ProtocolVersion.TLS_1_3)
            ? extensions.parse(PRE_SHARED_KEY, OfferedPsks::read).orElse(null)
            : null;
    if (psks != null && !extensions.endsWith(PRE_SHARED_KEY)) { // RFC 8446 section 4.2.11
      throw new TlsException(Misbehavior.PSK_NOT_LAST);
    }
  }

  /**
   * RFC 6066 section 3 allows only a DNS name. Deployed clients also send an address, or a name
   * with its port, and other servers go on. So such a value counts as no name.
   */
  private static @Nullable ServerName hostName(String host) {
    try {
      ServerName name = ExtensionBodies.isHostName(host) ? ServerName.of(host) : null;
      return name == null || name.isAddress() ? null : name;
    } catch (IllegalArgumentException noDnsName) {
      return null;
    }
  }

  ClientHello hello() {
    return hello;
  }

  Extensions extensions() {
    return hello.extensions();
  }

  CodeList groupCodes() {
    return groups;
  }

  CertificatePreferences preferences() {
    return preferences;
  }

  /** Returns the versions that the client lists or, if it lists none, its newest. */
  CodeList versionCodes() {
    try {
      return extensions()
          .parse(ExtensionType.SUPPORTED_VERSIONS, ExtensionBodies::readShortCodeList)
          .orElse(CodeList.of(hello.legacyVersion()));
    } catch (TlsException e) {
      throw new IllegalStateException("the constructor has parsed the list", e);
    }
  }

  int wireLength() {
    return wireLength;
  }

  /** Returns the key shares by group. Only TLS 1.3 asks for them, and so refuses malformed ones. */
  Map<Integer, byte[]> keyShares() throws TlsException {
    if (keyShares == null) {
      keyShares =
          extensions().parse(ExtensionType.KEY_SHARE, KeyShareEntry::readAll).orElse(Map.of());
    }
    return keyShares;
  }

  CodeList pskModes() throws TlsException {
    return extensions()
        .parse(ExtensionType.PSK_KEY_EXCHANGE_MODES, ExtensionBodies::readByteList)
        .orElse(CodeList.EMPTY);
  }

  Optional<OfferedPsks> psks() {
    return Optional.ofNullable(psks);
  }

  @Override
  public Optional<ServerName> serverName() {
    return Optional.ofNullable(name);
  }

  @Override
  public List<String> applicationProtocols() {
    return Collections.unmodifiableList(protocols);
  }

  @Override
  public List<ProtocolVersion> versions() {
    return versions;
  }

  @Override
  public List<CipherSuite> cipherSuites() {
    return hello.suites().select(CipherSuite.standard());
  }

  @Override
  public List<NamedGroup> groups() {
    return groups.select(NamedGroup.known());
  }

  @Override
  public List<SignatureScheme> signatureSchemes() {
    return StandardSchemes.among(preferences.schemes());
  }

  @Override
  public boolean offers(CodePoint algorithm) {
    return (algorithm instanceof CipherSuite && hello.suites().contains(algorithm))
        || (algorithm instanceof NamedGroup && groups.contains(algorithm))
        || (algorithm instanceof SignatureScheme && preferences.schemes().contains(algorithm));
  }

  @Override
  public List<byte[]> pskIdentities() {
    return psks == null
        ? List.of()
        : psks.entries().stream().map(entry -> entry.identity().clone()).toList();
  }

  @Override
  public Optional<byte[]> extension(int type) {
    return hello.extensions().body(type);
  }
}
