package org.mortisetls.core.internal.tls12;

import static org.mortisetls.api.ProtocolVersion.TLS_1_2;
import static org.mortisetls.core.internal.spi.MessageType.CERTIFICATE_REQUEST;

import java.util.Optional;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.handshake.CertificatePreferences;
import org.mortisetls.core.internal.handshake.IdentityChoice;
import org.mortisetls.core.internal.handshake.Settings;
import org.mortisetls.core.internal.spi.CodeList;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.WireReader;
import org.mortisetls.core.internal.wire.ExtensionBodies;

/**
 * The CertificateRequest of TLS 1.2 (RFC 5246 section 7.4.4).
 *
 * @param keyKinds the certificate_types, which here are kinds of key
 */
public record Tls12CertificateRequest(CodeList keyKinds, CertificatePreferences preferences) {
  private static final int RSA_SIGN = 1;
  private static final int ECDSA_SIGN = 64;

  public static Message message(Settings settings) {
    CodeList schemes =
        CodeList.of(
            settings.schemes().stream().filter(scheme -> scheme.usableIn(TLS_1_2)).toList());
    return Message.of(
        CERTIFICATE_REQUEST,
        ExtensionBodies.byteList(CodeList.of(RSA_SIGN, ECDSA_SIGN))
            .andThen(ExtensionBodies.longCodeList(schemes))
            .andThen(ExtensionBodies.authorities(settings.authorities())));
  }

  public static Tls12CertificateRequest read(WireReader in) throws TlsException {
    CodeList kinds = ExtensionBodies.readByteList(in);
    CodeList schemes = ExtensionBodies.readLongCodeList(in);
    return new Tls12CertificateRequest(
        kinds,
        new CertificatePreferences(
            schemes,
            schemes,
            ExtensionBodies.readAuthorities(in.vector16()),
            CodeList.EMPTY,
            false,
            false));
  }

  /** Finds a scheme for each identity whose kind of key the server takes. */
  public IdentityChoice.SchemeFinder finder(Settings settings) {
    IdentityChoice.SchemeFinder signing = IdentityChoice.signing(settings, TLS_1_2, preferences);
    return identity -> {
      boolean rsa = Tls12Messages.kindOf(identity.key().algorithm()) == CipherSuite.ServerKey.RSA;
      return keyKinds.contains(rsa ? RSA_SIGN : ECDSA_SIGN)
          ? signing.schemeFor(identity)
          : Optional.empty();
    };
  }
}
