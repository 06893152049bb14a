package org.mortisetls.provider.awslc.internal;

import static org.mortisetls.provider.awslc.internal.ffi.CType.INT;
import static org.mortisetls.provider.awslc.internal.ffi.CType.OUT;
import static org.mortisetls.provider.awslc.internal.ffi.CType.POINTER;
import static org.mortisetls.provider.awslc.internal.ffi.CType.VOID;

import java.math.BigInteger;
import java.security.SecureRandom;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.algorithm.FiniteField;
import org.mortisetls.api.internal.algorithm.FiniteFieldExchange;
import org.mortisetls.provider.awslc.internal.ffi.CallLength;
import org.mortisetls.provider.awslc.internal.ffi.NativeFunction;
import org.mortisetls.provider.awslc.internal.ffi.NativeObject;
import org.mortisetls.provider.awslc.internal.ffi.Scoped;

/** Diffie-Hellman in a finite field, which AWS-LC's FIPS module does not approve. */
final class AwsLcFiniteField extends FiniteFieldExchange {
  private static final NativeFunction NEW = new NativeFunction(POINTER, "DH_new_by_nid", INT);
  private static final NativeFunction FREE = new NativeFunction(VOID, "DH_free", POINTER);
  private static final NativeFunction GENERATE =
      new NativeFunction(INT, "DH_generate_key", POINTER);
  private static final NativeFunction GET_PUBLIC =
      new NativeFunction(POINTER, "DH_get0_pub_key", POINTER);
  private static final NativeFunction AGREE =
      new NativeFunction(INT, "DH_compute_key_padded", OUT, POINTER, POINTER);

  AwsLcFiniteField(FiniteField field) {
    super(field);
  }

  @Override
  public String library() {
    return Build.NAME;
  }

  @Override
  protected Pair generate(SecureRandom random) {
    // The numbers are those of nid.h.
    int nid =
        switch (field) {
          case FFDHE2048 -> 976;
          case FFDHE3072 -> 983;
          case FFDHE4096 -> 977;
        };
    NativeObject owner = new NativeObject(NEW.require(nid), FREE::call);
    try (Scoped key = owner.borrow()) {
      GENERATE.require(CallLength.LONG, key.address());
      return new Keys(
          owner, BigNumbers.read(GET_PUBLIC.require(key.address()), length()), length());
    }
  }

  private int length() {
    return field.bits() / Byte.SIZE;
  }

  private record Keys(NativeObject owner, BigInteger publicValue, int length) implements Pair {
    @Override
    public byte[] agree(BigInteger peerValue) throws CryptoException {
      byte[] secret = new byte[length];
      try (Scoped key = owner.borrow();
          Scoped peer = BigNumbers.of(peerValue.toByteArray())) {
        if (AGREE.attempt(CallLength.LONG, secret, peer.address(), key.address()) == 0) {
          throw new CryptoException("the public key is not in the group of prime order");
        }
      }
      return secret;
    }

    @Override
    public void wipe() {
      owner.close();
    }
  }
}
