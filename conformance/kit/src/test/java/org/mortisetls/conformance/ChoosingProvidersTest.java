package org.mortisetls.conformance;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.conformance.HpkeApiTest.refused;

import java.security.SecureRandom;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.Encapsulation;
import org.mortisetls.api.crypto.HpkeKem;
import org.mortisetls.api.crypto.KeyExchange;
import org.mortisetls.api.crypto.KeyShare;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.provider.bc.BouncyCastle;
import org.mortisetls.provider.jca.internal.JcaFactory;

/** Discovery, composition and listings, with all three providers on the class path. */
class ChoosingProvidersTest {
  @Test
  void priorityPicksOneAndEachIsBuiltOnce() {
    assertEquals("[bc, tink, jca]", CryptoProvider.findAll().toString());
    assertSame(CryptoProvider.find("bc"), CryptoProvider.find());
    refused(
        ConfigException.class,
        "no crypto provider is named nope among [bc, tink, jca]",
        () -> CryptoProvider.find("nope"));
  }

  @Test
  void systemPropertyNamesAnother() {
    assertEquals("tink", withProperty("mortise.provider", "tink", CryptoProvider::find).name());
  }

  @Test
  void systemPropertyListsJcaProviders() {
    refused(
        ConfigException.class,
        "lists no.Such",
        () -> withProperty("mortise.jca.providers", "no.Such", new JcaFactory()::create));
    Providers.assumeNativeLibrariesLoad();
    String classes =
        "SUN,com.amazon.corretto.crypto.provider.AmazonCorrettoCryptoProvider, org.conscrypt.OpenSSLProvider";
    assertOffers(
        withProperty("mortise.jca.providers", classes, new JcaFactory()::create),
        "hash SHA-256: JDK (SUN)",
        "cipher AES-128-GCM: AmazonCorrettoCryptoProvider",
        "cipher ChaCha20-Poly1305: Conscrypt",
        "group x25519: Conscrypt",
        "signature ecdsa_secp256r1_sha256: AmazonCorrettoCryptoProvider",
        "hpke X448: JDK (SunEC) with AmazonCorrettoCryptoProvider and Conscrypt");
  }

  @Test
  void bouncyCastleHasEverything() {
    assertEquals(CipherSuite.standard(), Providers.BC.cipherSuites());
    assertEquals(NamedGroup.standard(), Providers.BC.groups());
    assertEquals(
        NamedGroup.known(),
        Stream.concat(Providers.BC.groups().stream(), Providers.BC.optionalGroups().stream())
            .toList());
    assertEquals(SignatureScheme.standard(), Providers.BC.signatureSchemes());
    assertEquals(11 * 3 * 4, Providers.BC.hpkeSuites().size());
    assertOffers(Providers.BC, "cipher AES-128-GCM: JDK (SunJCE)", "group x25519: Bouncy Castle");
    assertTrue(
        BouncyCastle.pure().offers().stream()
            .allMatch(offer -> offer.library().equals("Bouncy Castle")));
  }

  @Test
  void tinkSaysWhatIsItsOwn() {
    assertOffers(
        Providers.TINK,
        "cipher ChaCha20-Poly1305: Tink",
        "cipher AES-128-GCM: JDK (SunJCE)",
        "group x25519: Tink",
        "signature ed25519: Tink",
        "hpke X25519: Tink",
        "hpke P-256: Tink over JDK (SunEC)");
  }

  @Test
  void tinksHpkeOverBouncyCastlesRest() {
    CryptoProvider both = Providers.TINK.only(HpkeKem.class).over(Providers.BC);
    assertEquals("tink+bc", both.name());
    assertEquals(Set.copyOf(Providers.BC.hpkeSuites()), Set.copyOf(both.hpkeSuites()));
    assertOffers(both, "hpke X25519: Tink", "group x25519: Bouncy Castle");
  }

  @Test
  void compositionKeepsTheStandardOrder() {
    assertEquals(NamedGroup.standard(), Providers.BC.over(Providers.JCA).groups());
    assertEquals(NamedGroup.standard(), Providers.JCA.over(Providers.BC).groups());
    assertEquals(SignatureScheme.standard(), Providers.BC.over(Providers.JCA).signatureSchemes());
  }

  @Test
  void compositionPutsTheFirstProvidersOwnGroupsFirst() {
    NamedGroup first = NamedGroup.of(0xfe01, "first");
    NamedGroup second = NamedGroup.of(0xfe02, "second");
    assertEquals(
        List.of(first, second),
        offering(first).over(offering(second).over(Providers.BC)).groups().subList(0, 2));
  }

  private static CryptoProvider offering(NamedGroup group) {
    KeyExchange curve = Providers.BC.keyExchange(NamedGroup.X25519).orElseThrow();
    return CryptoProvider.builder(group.name()).add(new Renamed(group, curve)).build();
  }

  private record Renamed(NamedGroup group, KeyExchange real) implements KeyExchange {
    @Override
    public String library() {
      return real.library();
    }

    @Override
    public KeyShare offer(SecureRandom random) {
      return real.offer(random);
    }

    @Override
    public Encapsulation answer(byte[] peerShare, SecureRandom random) throws CryptoException {
      return real.answer(peerShare, random);
    }
  }

  @Test
  void hybridShareYieldsItsCurvesShare() {
    KeyShare share =
        Providers.BC.keyExchange(NamedGroup.X25519MLKEM768).orElseThrow().offer(new SecureRandom());
    assertArrayEquals(
        Arrays.copyOfRange(share.publicShare(), 1184, 1216),
        share.component(NamedGroup.X25519).orElseThrow().publicShare());
    assertEquals(Optional.empty(), share.component(NamedGroup.SECP256R1));
  }

  @Test
  void hybridIncludesOnlyTheCurveThatComputesItsHalf() {
    assertTrue(includesItsCurve(Providers.BC, NamedGroup.X25519MLKEM768, NamedGroup.X25519));
    assertTrue(includesItsCurve(Providers.BC, NamedGroup.SECP384R1MLKEM1024, NamedGroup.SECP384R1));
    assertFalse(includesItsCurve(Providers.BC, NamedGroup.X25519MLKEM768, NamedGroup.SECP256R1));
    CryptoProvider composed = offering(NamedGroup.X25519).over(Providers.BC);
    assertFalse(includesItsCurve(composed, NamedGroup.X25519MLKEM768, NamedGroup.X25519));
  }

  private static boolean includesItsCurve(
      CryptoProvider provider, NamedGroup hybrid, NamedGroup curve) {
    return provider
        .keyExchange(hybrid)
        .orElseThrow()
        .includes(provider.keyExchange(curve).orElseThrow());
  }

  static void assertOffers(CryptoProvider provider, String... lines) {
    List<String> offers = provider.offers().stream().map(Object::toString).toList();
    assertTrue(offers.containsAll(List.of(lines)), offers::toString);
  }

  private static CryptoProvider withProperty(
      String name, String value, Supplier<CryptoProvider> find) {
    System.setProperty(name, value);
    try {
      return find.get();
    } finally {
      System.clearProperty(name);
    }
  }
}
