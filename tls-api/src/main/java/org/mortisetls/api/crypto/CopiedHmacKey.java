package org.mortisetls.api.crypto;

import org.mortisetls.api.key.Secret;

/** A keyed HMAC for a library that has nothing to prepare. */
record CopiedHmacKey(HashFunction hash, Secret key) implements HmacKey {
  @Override
  public byte[] hmac(byte[]... parts) {
    return hash.hmac(key, parts);
  }

  @Override
  public Secret expand(byte[] info, int length) {
    return hash.expand(key, info, length);
  }

  @Override
  public void wipe() {
    key.wipe();
  }
}
