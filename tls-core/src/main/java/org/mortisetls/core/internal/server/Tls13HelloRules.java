package org.mortisetls.core.internal.server;

import static org.mortisetls.api.ProtocolVersion.TLS_1_2;

import java.util.Arrays;
import java.util.Set;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.spi.ClientHello;
import org.mortisetls.core.internal.spi.CodeList;
import org.mortisetls.core.internal.spi.ExtensionType;
import org.mortisetls.core.internal.spi.Extensions;
import org.mortisetls.core.internal.spi.WireReader;
import org.mortisetls.core.internal.wire.KeyShareEntry;

/** What TLS 1.3 demands of a ClientHello, and of the second one after a HelloRetryRequest. */
final class Tls13HelloRules {
  /** Beyond these, RFC 8446 section 4.1.2 lets the second hello change nothing that we act on. */
  private static final CodeList MAY_CHANGE =
      CodeList.of(
          ExtensionType.KEY_SHARE,
          ExtensionType.EARLY_DATA,
          ExtensionType.COOKIE,
          ExtensionType.PRE_SHARED_KEY);

  private Tls13HelloRules() {}

  /** RFC 8446 sections 4.1.2, 4.2.9 and 9.2. */
  static void check(ReceivedClientHello request) throws TlsException {
    ClientHello hello = request.hello();
    Extensions extensions = hello.extensions();
    if (hello.legacyVersion() != TLS_1_2.code()) {
      throw new TlsException(Misbehavior.WRONG_LEGACY_VERSION, CodeList.hex(hello.legacyVersion()));
    }
    if (!hello.compression().equals(ClientHello.NULL_COMPRESSION)) {
      throw new TlsException(Misbehavior.WRONG_COMPRESSION);
    }
    request.preferences().checkCompression(extensions);
    require(
        extensions,
        request.psks().isPresent()
            ? ExtensionType.PSK_KEY_EXCHANGE_MODES
            : ExtensionType.SIGNATURE_ALGORITHMS);
    if (request.psks().isEmpty()
        || extensions.has(ExtensionType.SUPPORTED_GROUPS)
        || extensions.has(ExtensionType.KEY_SHARE)) {
      require(extensions, ExtensionType.SUPPORTED_GROUPS);
      require(extensions, ExtensionType.KEY_SHARE);
    }
  }

  private static void require(Extensions extensions, int type) throws TlsException {
    if (!extensions.has(type)) {
      throw Extensions.missing(type);
    }
  }

  /** RFC 8446 section 4.1.2. */
  static void checkUnchanged(ClientHello first, ClientHello second) throws TlsException {
    if (!Arrays.equals(first.random(), second.random())
        || !Arrays.equals(first.sessionId(), second.sessionId())
        || !first.suites().equals(second.suites())) {
      throw new TlsException(
          Misbehavior.CHANGED_AFTER_RETRY, "the random, the session id or the suites");
    }
    for (int type : ExtensionType.KNOWN.toList()) {
      if (!MAY_CHANGE.contains(type) && !first.extensions().agreesWith(second.extensions(), type)) {
        throw new TlsException(Misbehavior.CHANGED_AFTER_RETRY, Extensions.name(type));
      }
    }
  }

  /** RFC 8446 sections 4.2.2, 4.2.8 and 4.2.10. */
  static void checkAnswered(Extensions asked, Extensions second) throws TlsException {
    if (second.has(ExtensionType.EARLY_DATA)) {
      throw new TlsException(Misbehavior.CHANGED_AFTER_RETRY, "it offers early data");
    }
    if (!asked.agreesWith(second, ExtensionType.COOKIE)) {
      throw new TlsException(Misbehavior.COOKIE_MISMATCH);
    }
    Set<Integer> shared = second.require(ExtensionType.KEY_SHARE, KeyShareEntry::readAll).keySet();
    if (!shared.equals(Set.of(asked.require(ExtensionType.KEY_SHARE, WireReader::u16)))) {
      throw new TlsException(
          Misbehavior.KEY_SHARE_REQUIRED,
          "the second hello must have the one share that we asked for");
    }
  }
}
