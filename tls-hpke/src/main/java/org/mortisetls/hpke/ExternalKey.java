package org.mortisetls.hpke;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.api.internal.Bytes;
import org.mortisetls.api.internal.algorithm.Curve;
import org.mortisetls.api.key.Secret;
import org.mortisetls.hpke.internal.CurveKem;
import org.mortisetls.hpke.internal.Schedule;

/** A key whose one private operation happens elsewhere. The rest runs on the provider's hashes. */
record ExternalKey(HpkePublicKey publicKey, Function<byte[], CompletionStage<Secret>> decapsulate)
    implements ReceiverKey {
  @Override
  public CompletionStage<Receiver> receiver(Hpke hpke, byte[] enc) {
    Schedule schedule = Schedule.over(hpke.provider());
    if (!schedule.suites(publicKey.kem()).contains(hpke.suite()) || hpke.isAuthMode()) {
      throw new ConfigException(
          "an external "
              + publicKey.kem()
              + " key needs a suite of its KEM whose hash and cipher the provider "
              + hpke.provider()
              + " offers, in the Base or PSK mode");
    }
    byte[] received = enc.clone();
    try {
      hpke.checkEnc(received);
      if (Curve.find(algorithm()).isPresent()) {
        // RFC 9180 section 7.1.4. A point off the curve could draw the key out of a careless
        // service. Such an enc is a public key, and sending to it is how a provider judges one.
        hpke.sender(hpke.publicKey(received)).wipe();
      }
    } catch (CryptoException invalid) {
      return CompletableFuture.failedFuture(invalid);
    }
    return decapsulate
        .apply(received.clone())
        .thenApply(
            answer -> schedule.receiver(hpke.setup(), false, sharedSecret(hpke, received, answer)))
        .thenApply(context -> new Receiver(hpke.suite(), context));
  }

  private Secret sharedSecret(Hpke hpke, byte[] enc, Secret answer) {
    KemId kem = publicKey.kem();
    Optional<Curve> curve = Curve.find(kem.keyAlgorithm());
    int length = curve.map(Curve::scalarLength).orElse(kem.sizes().secret());
    if (answer.length() != length) { // The service is at fault, and not the sender of enc.
      throw new IllegalStateException(
          "the external " + kem + " key answered " + answer.length() + " bytes, not " + length);
    }
    if (curve.isEmpty()) {
      return answer;
    }
    return CurveKem.sharedSecret(
        kem,
        CurveKem.kdfOn(kem, hpke.provider()),
        answer,
        Bytes.concat(enc, publicKey.serialize()));
  }
}
