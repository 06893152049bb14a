package org.mortisetls.provider.awslc.internal;

import static org.mortisetls.provider.awslc.internal.ffi.CType.INT;
import static org.mortisetls.provider.awslc.internal.ffi.CType.OUT;
import static org.mortisetls.provider.awslc.internal.ffi.CType.POINTER;

import java.security.SecureRandom;
import org.mortisetls.api.crypto.DiffieHellman;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.algorithm.Curve;
import org.mortisetls.api.key.Secret;
import org.mortisetls.provider.awslc.internal.ffi.NativeFunction;
import org.mortisetls.provider.awslc.internal.ffi.NativeObject;
import org.mortisetls.provider.awslc.internal.ffi.Scoped;

/** ECDH on a NIST curve. AWS-LC draws the keys from its own generator. */
record AwsLcEcdh(Curve curve) implements DiffieHellman {
  private static final NativeFunction DERIVE_INIT =
      new NativeFunction(INT, "EVP_PKEY_derive_init", POINTER);
  private static final NativeFunction SET_PEER =
      new NativeFunction(INT, "EVP_PKEY_derive_set_peer", POINTER, POINTER);
  private static final NativeFunction DERIVE =
      new NativeFunction(INT, "EVP_PKEY_derive", POINTER, OUT, OUT);

  @Override
  public String library() {
    return Build.NAME;
  }

  @Override
  public boolean isFips() {
    return Build.IS_FIPS;
  }

  @Override
  public Key generate(SecureRandom random) {
    return new Pair(EvpKeys.own(NistKeys.generate(curve)));
  }

  @Override
  public Key load(Secret privateKey) throws CryptoException {
    return new Pair(EvpKeys.own(NistKeys.privateKey(curve, privateKey)));
  }

  private final class Pair implements Key {
    private final NativeObject key;
    private final byte[] publicKey;

    Pair(NativeObject key) {
      this.key = key;
      publicKey = NistKeys.encodePublicKey(curve, key);
    }

    @Override
    public byte[] publicKey() {
      return publicKey.clone();
    }

    @Override
    public Secret agree(byte[] peerKey) throws CryptoException {
      byte[] secret = new byte[curve.scalarLength()];
      try (Scoped peer = Scoped.of(NistKeys.publicKey(curve, peerKey), EvpKeys.FREE);
          Scoped own = key.borrow();
          Scoped context = EvpKeys.context(own)) {
        DERIVE_INIT.require(context.address());
        SET_PEER.require(context.address(), peer.address());
        DERIVE.require(
            NistKeys.multiplication(curve), context.address(), secret, new long[] {secret.length});
      }
      return Secret.wrap(secret);
    }

    @Override
    public void wipe() {
      key.close();
    }
  }
}
