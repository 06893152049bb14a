package org.mortisetls.ech;

import java.security.SecureRandom;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.hpke.AeadId;
import org.mortisetls.api.hpke.HpkeSuite;
import org.mortisetls.api.hpke.KdfId;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.core.internal.spi.ClientHello;
import org.mortisetls.core.internal.spi.ClientHelloSeam;
import org.mortisetls.core.internal.spi.CodeList;
import org.mortisetls.core.internal.spi.Environment;
import org.mortisetls.core.internal.spi.Extensions;
import org.mortisetls.core.internal.spi.ServerHello;
import org.mortisetls.core.internal.spi.TranscriptSignal;
import org.mortisetls.hpke.Hpke;
import org.mortisetls.hpke.HpkePrivateKey;

/** One connection's GREASE extension (RFC 9849 section 6.2). */
record GreaseOffer(Environment environment) implements ClientHelloSeam.Offer {
  /** A made-up maximum name length, from this range, sizes the payload as a real one would be. */
  private static final int LONGEST_PRETENDED_NAME = 128;

  /** Returns the suites that deployed configs list. Any other would stand out. */
  static List<HpkeSuite> suites(CryptoProvider provider) {
    return Stream.of(AeadId.AES_128_GCM, AeadId.CHACHA20_POLY1305)
        .flatMap(
            aead ->
                provider
                    .hpkeSuite(KemId.X25519.code(), KdfId.HKDF_SHA256.code(), aead.code())
                    .stream())
        .toList();
  }

  /** The second hello is a copy of the first, so it repeats the extension as it must. */
  @Override
  public ClientHello amend(ClientHello hello) {
    if (hello.extensions().has(OuterExtension.TYPE)) {
      return hello;
    }

    SecureRandom random = environment.random();
    List<HpkeSuite> suites = suites(environment.provider());
    HpkeSuite suite = suites.get(random.nextInt(suites.size()));
    int length =
        InnerHello.encode(InnerHello.mark(hello), hello, random.nextInt(LONGEST_PRETENDED_NAME + 1))
                .length
            + suite.aead().tagLength();
    // An X25519 enc is a public key (RFC 9180 section 4.1).
    HpkePrivateKey decoy =
        Hpke.create(suite, environment.provider()).withRandom(random).generateKey();
    decoy.wipe();
    byte[] enc = decoy.publicKey().serialize();
    byte[] payload = new byte[length];
    random.nextBytes(payload);
    return OuterExtension.of(suite, random.nextInt(256), enc, payload).addTo(hello);
  }

  @Override
  public Optional<Object> status() {
    return Optional.of(EchStatus.GREASE);
  }

  /** The server's answers are checked for syntax, and otherwise ignored. */
  @Override
  public boolean isConfirmedBy(ServerHello answer, TranscriptSignal signal) throws TlsException {
    if (answer.isRetryRequest()) {
      Confirmation.inRetryRequest(answer);
    }
    return true;
  }

  @Override
  public CodeList answerTypes() {
    return CodeList.of(OuterExtension.TYPE);
  }

  @Override
  public void readEncryptedExtensions(Extensions extensions) throws TlsException {
    extensions.parse(OuterExtension.TYPE, in -> EchConfigList.parse(in.rest()));
  }
}
