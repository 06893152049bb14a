package org.mortisetls.bench;

import com.amazon.corretto.crypto.provider.AmazonCorrettoCryptoProvider;
import java.io.File;
import java.security.Provider;
import java.security.Security;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.conscrypt.Conscrypt;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.provider.jca.Jca;

/** What is compared, in the order of the tables' rows. Each runs in a process of its own. */
enum Stack {
  AWSLC("Mortise on awslc"),
  RUSTLS("rustls"),
  TCNATIVE("tcnative"),
  BC("Mortise on bc"),
  /** As the JSSE provider that existing code gets, under the JDK's trust manager. */
  MANAGERS("Mortise on managers"),
  SUNJSSE("SunJSSE"),
  BCJSSE("Bouncy Castle JSSE"),
  JCA("Mortise on jca"),
  CONSCRYPT("Conscrypt"),
  AWSLC_FLOOR("Floor of awslc"),
  BC_FLOOR("Floor of bc"),
  /** Shows what the engine itself allocates. Its times mean nothing. */
  ENGINE("Mortise's engine alone"),
  /** Shows what the engine itself holds. */
  NO_CIPHER("Mortise without its cipher"),
  /** On awslc, with a {@code Trace} whose methods {@code bin/bench} has emptied. */
  UNTRACED("Mortise without the trace's code");

  final String label;

  Stack(String label) {
    this.label = label;
  }

  Library library(NamedGroup group) {
    return switch (this) {
      case MANAGERS -> JsseLibrary.mortise(group);
      case SUNJSSE -> JsseLibrary.sunJsse(group);
      case BCJSSE -> JsseLibrary.bouncyCastle(group);
      case CONSCRYPT -> JsseLibrary.conscrypt(group);
      case TCNATIVE -> new NettyLibrary(group);
      default -> new MortiseLibrary(provider(), group);
    };
  }

  CryptoProvider provider() {
    return switch (this) {
      case AWSLC, AWSLC_FLOOR, UNTRACED -> CryptoProvider.find("awslc");
      case BC, BC_FLOOR -> CryptoProvider.find("bc");
      case JCA -> nativeJca();
      case ENGINE -> ProviderMeter.around(AWSLC.provider());
      case NO_CIPHER ->
          CryptoProvider.builder("none").add(new NoCipher()).build().over(BC.provider());
      default -> throw new IllegalArgumentException(label + " is not Mortise");
    };
  }

  /** SunJSSE has no hybrid group up to JDK 25, and Bouncy Castle does not resume TLS 1.3. */
  boolean supports(Case wanted) {
    return !(this == SUNJSSE && wanted == Kind.HYBRID)
        && !(this == BCJSSE && wanted == Kind.RESUMED);
  }

  boolean isFloor() {
    return this == AWSLC_FLOOR || this == BC_FLOOR;
  }

  /** Tells whether the protocol runs in C, which reads direct buffers without a copy. */
  boolean isBoringSsl() {
    return this == TCNATIVE || this == CONSCRYPT;
  }

  boolean needsNativeCode() {
    return isBoringSsl() || this == JCA || this == AWSLC;
  }

  /** Returns this stack's part of the class path, followed by what the harness itself needs. */
  List<String> ownPartOf(String classPath) {
    List<String> entries = List.of(classPath.split(File.pathSeparator, -1));
    String own =
        switch (this) {
          case AWSLC -> "provider-awslc";
          case BC -> "provider-bc|bcprov";
          case TCNATIVE -> "netty";
          case SUNJSSE -> "speed";
          case BCJSSE -> "bc(prov|tls|util)";
          case JCA -> "provider-jca|conscrypt|AmazonCorretto";
          case CONSCRYPT -> "conscrypt";
          default -> throw new IllegalArgumentException("no new JVM is timed on " + label);
        };
    return Stream.of(own, "speed|tls-|provider-jca")
        .map(names -> Pattern.compile("/(" + names + ")[^/]*(/target/classes)?$"))
        .flatMap(names -> entries.stream().filter(names.asPredicate()))
        .distinct()
        .toList();
  }

  private static CryptoProvider nativeJca() {
    // As an Object, the class is not loaded when this one is verified, in every stack's new JVM.
    Object corretto = AmazonCorrettoCryptoProvider.INSTANCE;
    return Jca.preferring(
        Security.getProvider("SUN"), (Provider) corretto, Conscrypt.newProvider());
  }
}
