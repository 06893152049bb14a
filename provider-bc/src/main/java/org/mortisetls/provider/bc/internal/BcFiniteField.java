package org.mortisetls.provider.bc.internal;

import java.math.BigInteger;
import java.security.SecureRandom;
import org.bouncycastle.crypto.AsymmetricCipherKeyPair;
import org.bouncycastle.crypto.agreement.DHBasicAgreement;
import org.bouncycastle.crypto.generators.DHBasicKeyPairGenerator;
import org.bouncycastle.crypto.params.DHKeyGenerationParameters;
import org.bouncycastle.crypto.params.DHParameters;
import org.bouncycastle.crypto.params.DHPublicKeyParameters;
import org.mortisetls.api.internal.algorithm.FiniteField;
import org.mortisetls.api.internal.algorithm.FiniteFieldExchange;

/** Diffie-Hellman in a finite field. */
final class BcFiniteField extends FiniteFieldExchange {
  BcFiniteField(FiniteField field) {
    super(field);
  }

  @Override
  public String library() {
    return BcFactory.LIBRARY;
  }

  @Override
  protected Pair generate(SecureRandom random) {
    var parameters =
        new DHParameters(field.prime(), FiniteField.GENERATOR, null, field.exponentBits());
    var generator = new DHBasicKeyPairGenerator();
    generator.init(new DHKeyGenerationParameters(random, parameters));
    return new Keys(parameters, generator.generateKeyPair());
  }

  private record Keys(DHParameters parameters, AsymmetricCipherKeyPair pair) implements Pair {
    @Override
    public BigInteger publicValue() {
      return ((DHPublicKeyParameters) pair.getPublic()).getY();
    }

    @Override
    public byte[] agree(BigInteger peerValue) {
      var agreement = new DHBasicAgreement();
      agreement.init(pair.getPrivate());
      return agreement
          .calculateAgreement(new DHPublicKeyParameters(peerValue, parameters))
          .toByteArray();
    }
  }
}
