package org.mortisetls.api.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import org.junit.jupiter.api.Test;
import org.mortisetls.api.error.CryptoException;

class RecentlyParsedTest {
  private final RecentlyParsed<String> recent = new RecentlyParsed<>();

  @Test
  void onlyTheVerySameBytesFindAnEarlierValue() throws CryptoException {
    byte[] bytes = new byte[100];
    assertEquals("first", recent.get(bytes, () -> "first"));
    assertEquals("first", recent.get(new byte[100], () -> "again"));
    bytes[0] = 1; // The same slot, and the very array that was given before.
    assertEquals("second", recent.get(bytes, () -> "second"));
  }

  @Test
  void keepsNeitherARefusalNorAnythingLarge() throws CryptoException {
    assertThrows(
        CryptoException.class,
        () ->
            recent.get(
                new byte[9],
                () -> {
                  throw new CryptoException("bad");
                }));
    assertEquals("good", recent.get(new byte[9], () -> "good"));
    assertEquals("first", recent.get(new byte[20_000], () -> "first"));
    assertEquals("second", recent.get(new byte[20_000], () -> "second"));
  }
}
