package org.mortisetls.bench;

import com.amazon.corretto.crypto.provider.AmazonCorrettoCryptoProvider;
import java.security.Security;
import java.util.List;
import org.conscrypt.Conscrypt;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.provider.jca.Jca;

/** The implementations that are compared through {@code SSLEngine}. */
public enum Stack {
  MORTISE("Mortise"),
  /** As the JSSE provider that existing code gets, under the JDK's trust manager. */
  MORTISE_ON_MANAGERS("Mortise on managers"),
  SUNJSSE("SunJSSE"),
  BCJSSE("Bouncy Castle JSSE"),
  MORTISE_NATIVE("Mortise, native"),
  TCNATIVE("tcnative"),
  CONSCRYPT("Conscrypt"),
  /** Shows what the engine itself allocates and holds. */
  MORTISE_NO_CIPHER("Mortise without its cipher");

  static final List<Stack> COMPARED =
      List.of(MORTISE, SUNJSSE, BCJSSE, MORTISE_NATIVE, TCNATIVE, CONSCRYPT);

  final String label;

  Stack(String label) {
    this.label = label;
  }

  Library library(NamedGroup group) {
    return switch (this) {
      case MORTISE, MORTISE_NATIVE, MORTISE_NO_CIPHER -> new MortiseLibrary(provider(), group);
      case MORTISE_ON_MANAGERS -> JsseLibrary.mortise(group);
      case SUNJSSE -> JsseLibrary.sunJsse(group);
      case BCJSSE -> JsseLibrary.bouncyCastle(group);
      case CONSCRYPT -> JsseLibrary.conscrypt(group);
      case TCNATIVE -> new NettyLibrary(group);
    };
  }

  CryptoProvider provider() {
    return switch (this) {
      case MORTISE -> CryptoProvider.find();
      case MORTISE_NATIVE ->
          Jca.preferring(
              Security.getProvider("SUN"),
              AmazonCorrettoCryptoProvider.INSTANCE,
              Conscrypt.newProvider());
      case MORTISE_NO_CIPHER ->
          CryptoProvider.builder("none").add(new NoCipher()).build().over(CryptoProvider.find());
      default -> throw new IllegalArgumentException(label + " is not Mortise");
    };
  }

  /** SunJSSE has no hybrid group up to JDK 25, and Bouncy Castle does not resume TLS 1.3. */
  boolean supports(Kind kind) {
    return !(this == SUNJSSE && kind == Kind.HYBRID) && !(this == BCJSSE && kind == Kind.RESUMED);
  }

  /** Tells whether the protocol runs in C, which reads direct buffers without a copy. */
  boolean isBoringSsl() {
    return this == TCNATIVE || this == CONSCRYPT;
  }

  boolean needsNativeCode() {
    return isBoringSsl() || this == MORTISE_NATIVE;
  }
}
