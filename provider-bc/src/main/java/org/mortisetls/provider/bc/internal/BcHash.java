package org.mortisetls.provider.bc.internal;

import java.util.Arrays;
import org.bouncycastle.crypto.ExtendedDigest;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.digests.SHA384Digest;
import org.bouncycastle.crypto.digests.SHA512Digest;
import org.bouncycastle.crypto.macs.HMac;
import org.bouncycastle.crypto.params.KeyParameter;
import org.bouncycastle.util.Memoable;
import org.mortisetls.api.HashAlgorithm;
import org.mortisetls.api.crypto.Digest;
import org.mortisetls.api.crypto.HashFunction;
import org.mortisetls.api.crypto.HmacKey;
import org.mortisetls.api.key.Secret;

/** SHA-2 and its HMAC. */
record BcHash(HashAlgorithm algorithm) implements HashFunction {
  @Override
  public String library() {
    return BcFactory.LIBRARY;
  }

  @Override
  public Digest start() {
    return new Running(Running.engine(algorithm));
  }

  @Override
  public byte[] hmac(Secret key, byte[]... parts) {
    return key(key).hmac(parts);
  }

  @Override
  public HmacKey key(Secret key) {
    return Keyed.of(algorithm, key);
  }

  /** Apart from the record, so that listing a hash loads none of Bouncy Castle. */
  record Running(ExtendedDigest state) implements Digest {
    static ExtendedDigest engine(HashAlgorithm algorithm) {
      if (algorithm.equals(HashAlgorithm.SHA_256)) {
        return new SHA256Digest();
      }
      return algorithm.equals(HashAlgorithm.SHA_384) ? new SHA384Digest() : new SHA512Digest();
    }

    @Override
    public void update(byte[] input) {
      state.update(input, 0, input.length);
    }

    @Override
    public byte[] current() {
      byte[] digest = new byte[state.getDigestSize()];
      fork().state.doFinal(digest, 0);
      return digest;
    }

    @Override
    public Running fork() {
      return new Running((ExtendedDigest) ((Memoable) state).copy());
    }
  }

  /** Bouncy Castle keeps the hashed pads, and returns to them after each tag. */
  private record Keyed(HMac mac) implements HmacKey {
    static HmacKey of(HashAlgorithm algorithm, Secret key) {
      HMac mac = new HMac(Running.engine(algorithm));
      KeyParameter copy = new KeyParameter(key.exposeSecret());
      mac.init(copy);
      Arrays.fill(copy.getKey(), (byte) 0);
      return new Keyed(mac);
    }

    @Override
    public byte[] hmac(byte[]... parts) {
      for (byte[] part : parts) {
        mac.update(part, 0, part.length);
      }
      byte[] tag = new byte[mac.getMacSize()];
      mac.doFinal(tag, 0);
      return tag;
    }
  }
}
