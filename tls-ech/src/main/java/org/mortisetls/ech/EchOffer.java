package org.mortisetls.ech;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.CertificateProblem;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.error.LocalFailure;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.hpke.HpkeSuite;
import org.mortisetls.core.internal.spi.ClientHello;
import org.mortisetls.core.internal.spi.ClientHelloSeam;
import org.mortisetls.core.internal.spi.CodeList;
import org.mortisetls.core.internal.spi.Environment;
import org.mortisetls.core.internal.spi.Extensions;
import org.mortisetls.core.internal.spi.ServerHello;
import org.mortisetls.core.internal.spi.TranscriptSignal;
import org.mortisetls.core.trust.ServerName;
import org.mortisetls.hpke.Hpke;
import org.mortisetls.hpke.Sender;

/** One connection's real offer of ECH (RFC 9849 section 6.1). */
final class EchOffer implements ClientHelloSeam.Offer {
  private final EchConfig config;
  private final ServerName publicName;
  private final Sender sender;
  private final Consumer<Optional<EchConfigList>> onRejection;
  private byte @Nullable [] innerRandom;
  private boolean accepted;
  private @Nullable EchConfigList retryConfigs;

  EchOffer(
      Environment environment,
      EchConfig config,
      HpkeSuite suite,
      Consumer<Optional<EchConfigList>> onRejection)
      throws CryptoException {
    Hpke hpke = config.hpke(suite, environment.provider()).withRandom(environment.random());
    this.config = config;
    this.onRejection = onRejection;
    this.publicName = ServerName.of(config.publicName());
    this.sender = hpke.sender(hpke.publicKey(config.publicKey()));
  }

  @Override
  public Optional<ServerName> outerName() {
    return Optional.of(publicName);
  }

  /**
   * Padding starts at once, as a certificate may follow the hello before the server has answered.
   */
  @Override
  public int paddingBlock() {
    return InnerHello.FLIGHT_PADDING;
  }

  @Override
  public ClientHello amend(ClientHello inner) {
    return InnerHello.mark(inner);
  }

  /** Sections 6.1.1 and 6.1.5: the second hello goes on in the first one's context. */
  @Override
  public ClientHello enclose(ClientHello inner, ClientHello outer) throws TlsException {
    boolean first = innerRandom == null;
    innerRandom = inner.random();
    byte[] enc = first ? sender.enc() : new byte[0];

    byte[] encoded = InnerHello.encode(inner, outer, config.maximumNameLength());
    OuterExtension blank =
        OuterExtension.of(
            sender.suite(),
            config.id(),
            enc,
            new byte[encoded.length + sender.suite().aead().tagLength()]);
    try {
      return OuterExtension.of(
              sender.suite(),
              config.id(),
              enc,
              sender.seal(blank.addTo(outer).message().body(), encoded))
          .addTo(outer);
    } catch (CryptoException e) {
      throw new TlsException(LocalFailure.INTERNAL_ERROR, "HPKE did not seal the inner hello", e);
    }
  }

  /** Section 6.1.4. */
  @Override
  public boolean isConfirmedBy(ServerHello answer, TranscriptSignal signal) throws TlsException {
    accepted = Confirmation.isIn(answer, requireNonNull(innerRandom), signal);
    return accepted;
  }

  @Override
  public Optional<Object> status() {
    return Optional.of(accepted ? EchStatus.ACCEPTED : EchStatus.REJECTED);
  }

  @Override
  public CodeList answerTypes() {
    return CodeList.of(OuterExtension.TYPE);
  }

  /** Sections 5 and 6.1.6. */
  @Override
  public void readEncryptedExtensions(Extensions extensions) throws TlsException {
    if (accepted && extensions.has(OuterExtension.TYPE)) {
      throw new TlsException(
          Misbehavior.UNSOLICITED_EXTENSION, "retry configs, although ECH was accepted");
    }
    retryConfigs =
        extensions.parse(OuterExtension.TYPE, in -> EchConfigList.parse(in.rest())).orElse(null);
  }

  @Override
  public TlsException explain(TlsException refusal) {
    if (refusal.reason() != CertificateProblem.NAME_MISMATCH) {
      return refusal;
    }
    String facts = refusal.detail().isEmpty() ? "" : refusal.detail() + "; ";
    return new TlsException(
        refusal.reason(),
        facts + "the server rejected ECH, so the public name was wanted",
        refusal);
  }

  /** Only now is the public name authenticated, so only now may retry configs be used (6.1.6). */
  @Override
  public TlsException rejection() {
    onRejection.accept(Optional.ofNullable(retryConfigs));
    return new EchRejectedException(publicName, retryConfigs);
  }

  @Override
  public void wipe() {
    sender.wipe();
  }
}
