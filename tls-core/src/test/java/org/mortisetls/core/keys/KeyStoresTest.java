package org.mortisetls.core.keys;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.mortisetls.api.KeyAlgorithm.P_256;
import static org.mortisetls.core.keys.BadFilesTest.assertFails;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.Provider;
import java.security.Security;
import java.security.cert.X509Certificate;
import java.util.HexFormat;
import java.util.List;
import javax.crypto.spec.SecretKeySpec;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.BEROctetString;
import org.bouncycastle.asn1.BERSequence;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.pkcs.ContentInfo;
import org.bouncycastle.asn1.pkcs.EncryptedPrivateKeyInfo;
import org.bouncycastle.asn1.pkcs.PBKDF2Params;
import org.bouncycastle.asn1.pkcs.PBMAC1Params;
import org.bouncycastle.asn1.pkcs.PKCS12PBEParams;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.pkcs.Pfx;
import org.bouncycastle.asn1.pkcs.SafeBag;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.cert.X509CRLHolder;
import org.bouncycastle.cert.jcajce.JcaCertStore;
import org.bouncycastle.cert.jcajce.JcaX509v2CRLBuilder;
import org.bouncycastle.cms.CMSAbsentContent;
import org.bouncycastle.cms.CMSSignedDataGenerator;
import org.bouncycastle.pkcs.PKCS12PfxPduBuilder;
import org.bouncycastle.pkcs.PKCS12SafeBag;
import org.bouncycastle.pkcs.PKCS12SafeBagBuilder;
import org.bouncycastle.pkcs.bc.BcPKCS12MacCalculatorBuilder;
import org.bouncycastle.pkcs.bc.BcPKCS12PBMac1CalculatorBuilder;
import org.bouncycastle.pkcs.jcajce.JcaPKCS12SafeBagBuilder;
import org.bouncycastle.pkcs.jcajce.JcePKCSPBEOutputEncryptorBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mortisetls.core.testing.ToolFiles;
import org.mortisetls.core.testing.Warnings;
import org.mortisetls.core.trust.TrustRoots;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestKeys;
import org.mortisetls.fixtures.TestLeaf;

/** Key stores and bundles of unusual build, written by Bouncy Castle or the JDK. */
@Isolated("It installs a JCA provider.")
class KeyStoresTest {
  private static final TestCa CA = TestCa.create().intermediate();
  private static final TestLeaf LEAF = CA.issue(P_256, "a.test");
  private static final TestLeaf OTHER = CA.issue(P_256, "b.test");
  private static final char[] PASSWORD = "secret".toCharArray();

  @TempDir Path folder;

  private Path file(byte[] bytes) throws IOException {
    return Files.write(Files.createTempFile(folder, "file", ""), bytes);
  }

  private Path pem(String label, byte[] der) throws IOException {
    return Files.writeString(Files.createTempFile(folder, "file", ""), TestLeaf.pem(label, der));
  }

  private Path save(KeyStore store) throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    store.store(bytes, PASSWORD);
    return file(bytes.toByteArray());
  }

  private static KeyStore holding(String type, TestLeaf leaf, char[] password) throws Exception {
    KeyStore store = KeyStore.getInstance(type);
    store.load(null, null);
    add(store, "first", leaf, password);
    return store;
  }

  private static void add(KeyStore store, String alias, TestLeaf leaf, char[] password)
      throws Exception {
    store.setKeyEntry(alias, leaf.jcaKey(), password, leaf.chain().toArray(X509Certificate[]::new));
  }

  private static X509CRLHolder crl() {
    X509Certificate issuer = CA.certificate();
    return new JcaX509v2CRLBuilder(issuer, issuer.getNotBefore()).build(CA.signer());
  }

  /** Has no MAC and no encryption, and splits its octet strings as streaming writers do. */
  private static byte[] berStore(ASN1Encodable... bags) throws IOException {
    byte[] safes = new BERSequence(split(new BERSequence(bags).getEncoded())).getEncoded();
    return new Pfx(split(safes), null).getEncoded();
  }

  private static ContentInfo split(byte[] content) {
    return new ContentInfo(PKCSObjectIdentifiers.data, new BEROctetString(content, 100));
  }

  @Test
  void berWithNestedBagsWithoutAttributesAndTheLeafLast() throws Exception {
    SafeBag leaf = new JcaPKCS12SafeBagBuilder(LEAF.certificate()).build().toASN1Structure();
    byte[] ber =
        berStore(
            new JcaPKCS12SafeBagBuilder(CA.certificate()).build().toASN1Structure(),
            new SafeBag(PKCSObjectIdentifiers.safeContentsBag, new DERSequence(leaf)),
            new PKCS12SafeBagBuilder(crl()).build().toASN1Structure(),
            new JcaPKCS12SafeBagBuilder(LEAF.jcaKey()).build().toASN1Structure());
    assertEquals((byte) 0x80, ber[1]);
    // `certutil -encode` calls everything a certificate.
    for (Path store : List.of(file(ber), pem("CERTIFICATE", ber))) {
      assertEquals(LEAF.chain(), Identity.load(store, store).credential().chain());
      assertEquals(LEAF.chain(), KeyFiles.readCertificates(store));
      assertEquals(List.of(LEAF.certificate()), TrustRoots.load(store).certificates());
      assertEquals(1, KeyFiles.readCrls(store).size());
    }
  }

  @Test
  void anIssuerThatSharesTheKeysIdentifierIsNotTakenForItsLeaf() throws Exception {
    var store = new PKCS12PfxPduBuilder();
    for (var bag :
        List.of(
            new JcaPKCS12SafeBagBuilder(CA.certificate()),
            new JcaPKCS12SafeBagBuilder(LEAF.certificate()),
            new JcaPKCS12SafeBagBuilder(LEAF.jcaKey()))) {
      var id = new BEROctetString(new byte[] {1});
      store.addData(bag.addBagAttribute(PKCS12SafeBag.localKeyIdAttribute, id).build());
    }
    Path file = file(store.build(null, null).getEncoded());
    assertEquals(List.of(LEAF.certificate()), TrustRoots.load(file).certificates());
  }

  /**
   * OpenSSL once took each byte of a password for a character. For an empty password, Bouncy Castle
   * writes the absent one, as certtool and Windows can.
   */
  @ParameterizedTest
  @CsvSource({"p\u00c3\u00a4, pä", "'', ''", "'', "})
  void otherEncodingsOfThePassword(String written, String given) throws Exception {
    var encryptor =
        new JcePKCSPBEOutputEncryptorBuilder(PKCSObjectIdentifiers.pbeWithSHAAnd3_KeyTripleDES_CBC)
            .setProvider(TestKeys.BC)
            .build(written.toCharArray());
    PKCS12SafeBag bag = new JcaPKCS12SafeBagBuilder(CA.certificate()).build();
    var store =
        new PKCS12PfxPduBuilder()
            .addEncryptedData(encryptor, bag)
            .build(new BcPKCS12MacCalculatorBuilder(), written.toCharArray());
    assertEquals(
        List.of(CA.certificate()),
        KeyFiles.readCertificates(
            pem("PKCS12", store.getEncoded()), given == null ? null : given.toCharArray()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"CMS", "PKCS7", "PKCS #7 SIGNED DATA", "CERTIFICATE"})
  void aBundleInBerUnderEachLabelWithItsCrls(String label) throws Exception {
    var generator = new CMSSignedDataGenerator();
    generator.addCertificates(new JcaCertStore(LEAF.chain()));
    X509CRLHolder crl = crl();
    generator.addCRL(crl);
    Path bundle = pem(label, generator.generate(new CMSAbsentContent()).getEncoded());
    assertEquals(LEAF.chain(), KeyFiles.readCertificates(bundle));
    assertEquals(crl, new X509CRLHolder(KeyFiles.readCrls(bundle).get(0).getEncoded()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"PKCS12", "JKS"})
  void theCertificatesChooseAmongSeveralKeys(String type) throws Exception {
    KeyStore both = holding(type, LEAF, PASSWORD);
    add(both, "second", OTHER, PASSWORD);
    Path store = save(both);
    Path chain = OTHER.writePem(folder).certificates();
    assertEquals(OTHER.chain(), Identity.load(chain, store, PASSWORD).credential().chain());
    assertFails(store, "2 private keys, [", () -> Identity.load(store, store, PASSWORD));
    assertFails(store, "2 private keys, [", () -> KeyFiles.readPrivateKey(store, PASSWORD));
    Path stranger = CA.issue(P_256).writePem(folder).certificates();
    assertFails(store, "none of its 2", () -> Identity.load(stranger, store, PASSWORD));
  }

  @Test
  void aJksKeyWithAPasswordOfItsOwn() throws Exception {
    char[] own = "another".toCharArray();
    Path store = save(holding("JKS", LEAF, own));
    Path chain = LEAF.writePem(folder).certificates();
    assertEquals(LEAF.chain(), Identity.load(chain, store, own).credential().chain());
    assertFails(store, "another password", () -> Identity.load(store, store, PASSWORD));
    assertFails(store, "is wrong", () -> TrustRoots.load(store, own));
  }

  @ParameterizedTest
  @ValueSource(strings = {"PKCS12", "JCEKS"})
  void aSecretKeyIsLeftOutWithAWarning(String type) throws Exception {
    KeyStore mixed = holding(type, LEAF, PASSWORD);
    mixed.setKeyEntry("aes", new SecretKeySpec(new byte[16], "AES"), PASSWORD, null);
    Path store = save(mixed);
    try (Warnings warnings = new Warnings(KeyFiles.class)) {
      assertEquals(LEAF.chain(), Identity.load(store, store, PASSWORD).credential().chain());
      assertEquals("Left out of " + store + ": it holds a secret key", warnings.text());
    }
  }

  @Test
  void encryptedCertificatesAreNotPassedOverForWantOfAPassword() throws Exception {
    var encryptor =
        new JcePKCSPBEOutputEncryptorBuilder(PKCSObjectIdentifiers.pbeWithSHAAnd3_KeyTripleDES_CBC)
            .setProvider(TestKeys.BC)
            .build(PASSWORD);
    var half =
        new PKCS12PfxPduBuilder()
            .addData(new JcaPKCS12SafeBagBuilder(CA.certificate()).build())
            .addEncryptedData(encryptor, new JcaPKCS12SafeBagBuilder(LEAF.certificate()).build());
    Path store = file(half.build(null, null).getEncoded());
    assertFails(store, "needs a password", () -> KeyFiles.readCertificates(store));
    char[] forMac = "integrity".toCharArray();
    Path twoPass = file(half.build(new BcPKCS12MacCalculatorBuilder(), forMac).getEncoded());
    assertFails(twoPass, "-twopass", () -> KeyFiles.readCertificates(twoPass, forMac));
  }

  @Test
  void pbmac1NeedsAKeyOfTwentyBytes() throws Exception {
    Path sound = withPbmac1();
    assertEquals(List.of(CA.certificate()), KeyFiles.readCertificates(sound, PASSWORD));
    HexFormat hex = HexFormat.of();
    // The iteration count is followed by the key length, which Bouncy Castle will not write as 19.
    String der = hex.formatHex(Files.readAllBytes(sound));
    Path weak = file(hex.parseHex(der.replace("020101020114", "020101020113")));
    assertFails(weak, "key length", () -> KeyFiles.readCertificates(weak, PASSWORD));
  }

  private Path withPbmac1() throws Exception {
    var hmac = new AlgorithmIdentifier(PKCSObjectIdentifiers.id_hmacWithSHA256, DERNull.INSTANCE);
    var pbkdf2 =
        new AlgorithmIdentifier(
            PKCSObjectIdentifiers.id_PBKDF2, new PBKDF2Params(new byte[8], 1, 20, hmac));
    return file(
        new PKCS12PfxPduBuilder()
            .addData(new JcaPKCS12SafeBagBuilder(CA.certificate()).build())
            .build(new BcPKCS12PBMac1CalculatorBuilder(new PBMAC1Params(pbkdf2, hmac)), PASSWORD)
            .getEncoded());
  }

  @Test
  void nestingAndIterationsAreBounded() throws IOException {
    Path deep = file(HexFormat.of().parseHex("3080020103" + "3080".repeat(100_000)));
    assertFails(deep, "nested more than", () -> KeyFiles.readCertificates(deep));
    var scheme =
        new AlgorithmIdentifier(
            PKCSObjectIdentifiers.pbeWithSHAAnd3_KeyTripleDES_CBC,
            new PKCS12PBEParams(new byte[8], 10_000_001));
    Path slow = file(new EncryptedPrivateKeyInfo(scheme, new byte[8]).getEncoded());
    assertFails(slow, "iteration count", () -> KeyFiles.readPrivateKey(slow, PASSWORD));
  }

  /** Claims the algorithms that key files need, and has no class for any of them. */
  private static final class Usurper extends Provider {
    private static final long serialVersionUID = 1L;

    Usurper() {
      super("Usurper", "1", "Fails whatever it is asked.");
      for (String service :
          List.of(
              "KeyStore.PKCS12",
              "KeyStore.JCEKS",
              "SecretKeyFactory.PBKDF2WithHmacSHA256",
              "Cipher.AES",
              "Mac.HmacSHA256")) {
        put(service, "no.such.Class");
      }
    }

    @Override
    public Service getService(String type, String algorithm) {
      Service service = super.getService(type, algorithm);
      if (service != null) {
        throw new AssertionError("the first provider was asked for " + algorithm);
      }
      return null;
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"openssl-default.p12", "keytool.jceks"})
  void theProviderThatIsInstalledFirstHasNoSay(String name) throws Exception {
    Path store = ToolFiles.path("identities/" + name);
    Security.insertProviderAt(new Usurper(), 1);
    try {
      assertEquals(P_256, KeyFiles.readPrivateKey(store, PASSWORD).algorithm());
      assertEquals(2, KeyFiles.readCertificates(store, PASSWORD).size());
    } finally {
      Security.removeProvider("Usurper");
    }
  }
}
