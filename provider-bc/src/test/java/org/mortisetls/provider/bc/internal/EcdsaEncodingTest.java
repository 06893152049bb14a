package org.mortisetls.provider.bc.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.math.BigInteger;
import java.util.HexFormat;
import java.util.Map;
import org.junit.jupiter.api.Test;

class EcdsaEncodingTest {
  private static final BigInteger ORDER = BigInteger.valueOf(251);

  private final EcdsaEncoding encoding = new EcdsaEncoding();

  @Test
  void aNumberWithItsTopBitSetGetsALeadingZero() throws IOException {
    byte[] der = HexFormat.of().parseHex("3007" + "020101" + "02020080");
    BigInteger[] numbers = {BigInteger.ONE, BigInteger.valueOf(128)};
    assertArrayEquals(der, encoding.encode(ORDER, numbers[0], numbers[1]));
    assertArrayEquals(numbers, encoding.decode(ORDER, der));
  }

  @Test
  void everyOtherEncodingIsRefused() {
    Map.of(
            "nothing", "",
            "one number", "3003020101",
            "three numbers", "3009020101020102020103",
            "an empty number", "30050200020102",
            "a needless zero", "300702020001020102",
            "a long length", "308106020101020102",
            "an indefinite length", "30800201010201020000",
            "a set", "3106020101020102",
            "a trailing byte", "300602010102010200")
        .forEach(
            (fault, hex) ->
                assertThrows(
                    IOException.class,
                    () -> encoding.decode(ORDER, HexFormat.of().parseHex(hex)),
                    fault));
  }
}
