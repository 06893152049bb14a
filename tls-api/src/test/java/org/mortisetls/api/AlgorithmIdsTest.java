package org.mortisetls.api;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import org.junit.jupiter.api.Test;

class AlgorithmIdsTest {
  @Test
  void ciphersAreEqualByName() {
    AeadAlgorithm frail = AeadAlgorithm.of("AES-128-GCM", 16, 16, 4);
    assertEquals(AeadAlgorithm.AES_128_GCM, frail);
    assertEquals(AeadAlgorithm.AES_128_GCM.hashCode(), frail.hashCode());
    assertNotEquals(AeadAlgorithm.of("other", 16, 16, 4), frail);
  }

  @Test
  void hashesAreEqualByName() {
    HashAlgorithm again = HashAlgorithm.of("SHA-256", 32);
    assertEquals(HashAlgorithm.SHA_256, again);
    assertEquals(HashAlgorithm.SHA_256.hashCode(), again.hashCode());
    assertNotEquals(HashAlgorithm.of("SHA3-256", 32), again);
  }
}
