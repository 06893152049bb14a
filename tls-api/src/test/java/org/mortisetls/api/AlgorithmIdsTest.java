package org.mortisetls.api;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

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
  void aGroupIsPostQuantumOnlyIfItSaysSo() {
    assertFalse(NamedGroup.of(0xfe01, "own").isPostQuantum());
    assertTrue(NamedGroup.ofPostQuantum(0xfe01, "own").isPostQuantum());
    assertFalse(NamedGroup.ofPostQuantum(0xfe01, "own").usableIn(ProtocolVersion.TLS_1_2));
    assertTrue(NamedGroup.of(0x11ec, "the standard hybrid again").isPostQuantum());
    assertEquals(
        "[X25519MLKEM768, SecP256r1MLKEM768, SecP384r1MLKEM1024]",
        NamedGroup.standard().stream().filter(NamedGroup::isPostQuantum).toList().toString());
  }

  @Test
  void hashesAreEqualByName() {
    HashAlgorithm again = HashAlgorithm.of("SHA-256", 32);
    assertEquals(HashAlgorithm.SHA_256, again);
    assertEquals(HashAlgorithm.SHA_256.hashCode(), again.hashCode());
    assertNotEquals(HashAlgorithm.of("SHA3-256", 32), again);
  }
}
