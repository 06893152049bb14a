package org.mortisetls.core.trust;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.api.KeyAlgorithm.P_256;

import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestLeaf;

class ServerNameTest {
  private static final TestCa CA = TestCa.create();

  @ParameterizedTest
  @CsvSource({
    "WWW.Example.TEST., www.example.test, false",
    "localhost, localhost, false",
    "my_service.internal, my_service.internal, false",
    "Bücher.example, xn--bcher-kva.example, false",
    "例え。テスト, xn--r8jz45g.xn--zckzah, false",
    "192.0.2.1, 192.0.2.1, true",
    "-a-.test, -a-.test, false",
    "web.1, web.1, false",
    "123456789012, 123456789012, false",
    "pc$, pc$, false",
    "127.1, 127.0.0.1, true",
    "10.1.258, 10.1.1.2, true",
    "2130706433, 127.0.0.1, true",
    "[::1], ::1, true",
    "::, ::, true",
    "1::, 1::, true",
    "fe80::1%eth0, fe80::1, true",
    "::ffff:192.0.2.1, ::ffff:c000:201, true",
    // RFC 5952 sections 4.1 to 4.3
    "2001:0DB8::0001, 2001:db8::1, true",
    "2001:db8::1:1:1:1:1, 2001:db8:0:1:1:1:1:1, true",
    "2001:0:0:1:0:0:0:1, 2001:0:0:1::1, true",
    "2001:db8:0:0:1:0:0:1, 2001:db8::1:0:0:1, true"
  })
  void hasOneCanonicalForm(String text, String canonical, boolean isAddress) {
    assertEquals(canonical, ServerName.of(text).toString());
    assertEquals(isAddress, ServerName.of(text).isAddress());
    assertEquals(ServerName.of(canonical), ServerName.of(text));
  }

  @ParameterizedTest
  @CsvSource({
    "'', 1 to 253",
    "a..test, 1 to 63",
    "a.test.., 1 to 63",
    "*.example.test, only letters",
    "'a b.test', only letters",
    "example.test:443, scheme or port",
    "https://example.test, scheme or port",
    "[192.0.2.1], no IPv6",
    "1::2::3, no IPv6",
    "1:2:3:4:5:6:7, no IPv6",
    "1:2:3:4::5:6:7:8, no IPv6",
    "1.2.3.4.5, four numbers",
    "1.2.65536, four numbers",
    "0177.1, leading zeros",
    "4294967296, four numbers",
    "192.0.2.01, leading zeros",
    "192.0.2.256, up to 255",
    "faß.example, xn-- form"
  })
  void saysWhyTextIsNoName(String text, String why) {
    String message =
        assertThrows(IllegalArgumentException.class, () -> ServerName.of(text)).getMessage();
    assertTrue(message.contains(why), message);
  }

  @ParameterizedTest
  @CsvSource({
    "WWW.example.test, www.EXAMPLE.test., true",
    "localhost, localhost, true",
    "xn--bcher-kva.example, bücher.example, true",
    "*.example.test, a.example.test, true",
    "*.example.test, example.test, false",
    "*.example.test, a.b.example.test, false",
    "a*.example.test, ab.example.test, false",
    "a.*.test, a.example.test, false",
    "*.*.test, a.example.test, false",
    "*.test, example.test, false",
    "*, localhost, false",
    "example.test., example.test, false",
    "192.0.2.1, 192.0.2.1, true",
    "192.0.2.1, 192.0.2.2, false",
    "*.0.2.1, 192.0.2.1, false",
    "192.0.2.1, ::ffff:192.0.2.1, false",
    "2001:db8::1, [2001:DB8:0:0:0:0:0:1], true"
  })
  void matchesByRfc9525(String presented, String wanted, boolean matches) {
    assertEquals(matches, ServerName.of(wanted).matches(CA.issue(P_256, presented).certificate()));
  }

  @Test
  void anAddressInADnsNameDoesNotCount() {
    var name = new DERSequence(new GeneralName(GeneralName.dNSName, "192.0.2.1"));
    TestLeaf leaf =
        CA.draft(P_256).extension(Extension.subjectAlternativeName, false, name).issue();
    assertFalse(ServerName.of("192.0.2.1").matches(leaf.certificate()));
  }
}
