package org.mortisetls.fuzz;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.mortisetls.fuzz.Refusals.passes;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.math.BigInteger;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.interfaces.ECPrivateKey;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.DEROctetString;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.DERTaggedObject;
import org.bouncycastle.asn1.pkcs.PBKDF2Params;
import org.bouncycastle.asn1.pkcs.PBMAC1Params;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;
import org.bouncycastle.asn1.x9.ECNamedCurveTable;
import org.bouncycastle.asn1.x9.X9ECParameters;
import org.bouncycastle.asn1.x9.X9ObjectIdentifiers;
import org.bouncycastle.cert.X509CRLHolder;
import org.bouncycastle.openssl.PKCS8Generator;
import org.bouncycastle.openssl.jcajce.JcaMiscPEMGenerator;
import org.bouncycastle.openssl.jcajce.JcaPEMWriter;
import org.bouncycastle.openssl.jcajce.JcaPKCS8Generator;
import org.bouncycastle.openssl.jcajce.JceOpenSSLPKCS8EncryptorBuilder;
import org.bouncycastle.openssl.jcajce.JcePEMEncryptorBuilder;
import org.bouncycastle.pkcs.PKCS12PfxPduBuilder;
import org.bouncycastle.pkcs.PKCS12SafeBag;
import org.bouncycastle.pkcs.PKCS12SafeBagBuilder;
import org.bouncycastle.pkcs.bc.BcPKCS12MacCalculatorBuilder;
import org.bouncycastle.pkcs.bc.BcPKCS12PBMac1CalculatorBuilder;
import org.bouncycastle.pkcs.jcajce.JcaPKCS12SafeBagBuilder;
import org.bouncycastle.pkcs.jcajce.JcePKCSPBEOutputEncryptorBuilder;
import org.bouncycastle.util.Arrays;
import org.bouncycastle.util.io.pem.PemObject;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.keys.KeyFiles;
import org.mortisetls.core.trust.TrustRoots;
import org.mortisetls.ech.EchConfigList;
import org.mortisetls.ech.EchKey;
import org.mortisetls.fixtures.TestKeys;
import org.mortisetls.fixtures.TestLeaf;
import org.mortisetls.hpke.HpkePrivateKey;

/** A file's contents go to every reader of key files, and the keys in it to the providers. */
final class KeyFileTarget implements Target {
  private static final char[] PASSWORD = "password".toCharArray();

  private final ScratchFile scratch = new ScratchFile();
  private final List<CryptoProvider> providers = CryptoProvider.findAll();

  KeyFileTarget() throws IOException {}

  @Override
  public boolean accepts(byte[] input) throws IOException {
    Path file = scratch.holding(Outline.fill(input));
    return Stream.of(
            passes(() -> KeyFiles.readCertificates(file, PASSWORD)),
            passes(() -> load(KeyFiles.readPrivateKey(file, PASSWORD))),
            passes(() -> verifyWith(KeyFiles.readPublicKey(file))),
            passes(() -> KeyFiles.readCrls(file)),
            passes(() -> TrustRoots.load(file, PASSWORD)),
            passes(() -> EchConfigList.load(file)),
            passes(() -> EchKey.loadAll(file, List.of(file), Pki.PROVIDER)),
            passes(() -> KeyFiles.readPem(file))
                && passes(() -> Identity.load(file, file, PASSWORD)))
        .anyMatch(passed -> passed);
  }

  private void load(PrivateKeyInfo key) {
    for (CryptoProvider provider : providers) {
      try {
        provider.signingKey(key);
      } catch (CryptoException refusal) {
        // A typed refusal is a right answer.
      }
    }
  }

  private void verifyWith(PublicKeyInfo key) {
    for (CryptoProvider provider : providers) {
      for (SignatureScheme scheme : provider.signatureSchemes()) {
        try {
          if (provider.signature(scheme).orElseThrow().verify(key, new byte[1], new byte[8])) {
            throw new AssertionError(provider + " accepts eight zeros as " + scheme);
          }
        } catch (CryptoException refusal) {
          // A typed refusal is a right answer.
        }
      }
    }
  }

  @Override
  public List<byte[]> seeds() throws Exception {
    List<byte[]> files = new ArrayList<>();
    for (KeyAlgorithm kind :
        List.of(
            KeyAlgorithm.P_256,
            KeyAlgorithm.RSA,
            KeyAlgorithm.ED25519,
            KeyAlgorithm.X25519,
            KeyAlgorithm.ML_KEM_512,
            KeyAlgorithm.ML_DSA_44)) {
      TestLeaf leaf = Pki.leaf(kind, Pki.NAME);
      files.add(leaf.keyPair().getPrivate().getEncoded());
      files.add(leaf.keyPair().getPublic().getEncoded());
      addBothForms(files, new JcaMiscPEMGenerator(leaf.keyPair().getPrivate()).generate());
    }
    TestLeaf leaf = Pki.leaf(KeyAlgorithm.P_256, Pki.NAME);
    addBothForms(files, new JcaMiscPEMGenerator(leaf.certificate()).generate());
    addBothForms(files, new PemObject("X509 CRL", Statuses.crl(Pki.ROOT)));
    addEncrypted(files, leaf);
    addBundles(files, leaf);
    addUnusualKeys(files, leaf);
    addEchKeys(files);
    return files.stream().map(Outliner::outline).toList();
  }

  private static void addEncrypted(List<byte[]> files, TestLeaf leaf) throws Exception {
    for (ASN1ObjectIdentifier cipher :
        List.of(PKCS8Generator.AES_128_CBC, PKCS8Generator.PBE_SHA1_3DES)) {
      var encryptor =
          new JceOpenSSLPKCS8EncryptorBuilder(cipher)
              .setProvider(TestKeys.BC)
              .setPRF(PKCS8Generator.PRF_HMACSHA256)
              .setIterationCount(1)
              .setPassword(PASSWORD)
              .build();
      addBothForms(files, new JcaPKCS8Generator(leaf.jcaKey(), encryptor).generate());
    }
    var traditional =
        new JcePEMEncryptorBuilder("AES-128-CBC").setProvider(TestKeys.BC).build(PASSWORD);
    files.add(text(new JcaMiscPEMGenerator(leaf.jcaKey(), traditional).generate()));
  }

  private static void addBundles(List<byte[]> files, TestLeaf leaf) throws Exception {
    String whole =
        TestLeaf.pem(List.of(Pki.ROOT.certificate(), leaf.certificate()))
            + TestLeaf.pem("PRIVATE KEY", leaf.jcaKey().getEncoded());
    files.add(whole.getBytes(UTF_8));
    files.add(whole.getBytes(UTF_16));
    files.add(Base64.getEncoder().encode(whole.getBytes(UTF_8)));
    files.add(
        CertificateFactory.getInstance("X.509").generateCertPath(leaf.chain()).getEncoded("PKCS7"));

    var entry =
        new KeyStore.PrivateKeyEntry(leaf.jcaKey(), leaf.chain().toArray(X509Certificate[]::new));
    files.add(javaStore("JKS", entry, new KeyStore.PasswordProtection(PASSWORD)));
    // A JCEKS key would cost 200,000 iterations for each input.
    files.add(javaStore("JCEKS", new KeyStore.TrustedCertificateEntry(leaf.certificate()), null));
    files.add(pkcs12(leaf));
    addOpenStores(files, leaf);

    var settings =
        new DERSequence(
            new ASN1Encodable[] {
              new DERSequence(KeyPurposeId.id_kp_serverAuth),
              new DERTaggedObject(false, 0, new DERSequence(KeyPurposeId.id_kp_clientAuth))
            });
    byte[] trusted = Arrays.concatenate(Pki.ROOT.certificate().getEncoded(), settings.getEncoded());
    addBothForms(files, new PemObject("TRUSTED CERTIFICATE", trusted));
    files.add(('"' + whole.replace("\n", "\\r\\n").replace("=", "\\u003d") + '"').getBytes(UTF_8));
  }

  private static byte[] javaStore(
      String type, KeyStore.Entry entry, KeyStore.@Nullable PasswordProtection protection)
      throws Exception {
    KeyStore store = KeyStore.getInstance(type);
    store.load(null, null);
    store.setEntry("leaf", entry, protection);
    ByteArrayOutputStream stored = new ByteArrayOutputStream();
    store.store(stored, PASSWORD);
    return stored.toByteArray();
  }

  /** One in BER with an encrypted part and a CRL, and one with each kind of MAC. */
  private static void addOpenStores(List<byte[]> files, TestLeaf leaf) throws Exception {
    var encryptor =
        new JcePKCSPBEOutputEncryptorBuilder(PKCS8Generator.PBE_SHA1_RC2_40)
            .setProvider(TestKeys.BC)
            .setIterationCount(1)
            .build(PASSWORD);
    var store =
        new PKCS12PfxPduBuilder()
            .addData(new JcaPKCS12SafeBagBuilder(leaf.jcaKey()).build())
            .addData(new PKCS12SafeBagBuilder(new X509CRLHolder(Statuses.crl(Pki.ROOT))).build())
            .addEncryptedData(encryptor, new JcaPKCS12SafeBagBuilder(leaf.certificate()).build());
    files.add(store.build(null, null).getEncoded());
    files.add(
        store
            .build(new BcPKCS12MacCalculatorBuilder().setIterationCount(1), PASSWORD)
            .getEncoded("DER"));
    var hmac = new AlgorithmIdentifier(PKCSObjectIdentifiers.id_hmacWithSHA256, DERNull.INSTANCE);
    var pbkdf2 =
        new AlgorithmIdentifier(
            PKCSObjectIdentifiers.id_PBKDF2, new PBKDF2Params(new byte[8], 1, 32, hmac));
    var pbmac1 = new BcPKCS12PBMac1CalculatorBuilder(new PBMAC1Params(pbkdf2, hmac));
    files.add(store.build(pbmac1, PASSWORD).getEncoded("DER"));
  }

  /** EC keys with explicit parameters and a compressed point, and Windows's RSA keys. */
  private static void addUnusualKeys(List<byte[]> files, TestLeaf leaf) throws Exception {
    X9ECParameters curve = ECNamedCurveTable.getByName("P-256");
    BigInteger scalar = ((ECPrivateKey) leaf.jcaKey()).getS();
    files.add(new org.bouncycastle.asn1.sec.ECPrivateKey(256, scalar, curve).getEncoded());
    var explicit = new AlgorithmIdentifier(X9ObjectIdentifiers.id_ecPublicKey, curve);
    files.add(new SubjectPublicKeyInfo(explicit, curve.getG().getEncoded(true)).getEncoded());

    // A 32-bit key is enough for the reader, which does not judge the numbers.
    String blob = "0702000000a40000" + "52534132" + "20000000" + "01000100" + "c5".repeat(18);
    String pvk = "1ef1b5b0" + "00000000" + "01000000" + "00000000" + "00000000" + "26000000";
    String publicBlob = "0602000000a40000" + "52534131" + "20000000" + "01000100" + "c5c5c5c5";
    Stream.of(blob, pvk + blob, publicBlob).map(HexFormat.of()::parseHex).forEach(files::add);
  }

  /** sing-box's block, and the bare config of BoringSSL's tool. */
  private static void addEchKeys(List<byte[]> files) throws Exception {
    EchKey key = EchKey.generate("public.example");
    byte[] list = key.configs().encoded();
    var pkcs8 = PrivateKeyInfo.parse(key.toPem().get(0).contents());
    byte[] raw = HpkePrivateKey.of(pkcs8, Pki.PROVIDER).serialize().exposeSecret();
    // The length of a list with one config is also the length of that config.
    addBothForms(
        files, new PemObject("ECH KEYS", Arrays.concatenate(new byte[] {0, 32}, raw, list)));
    files.add(Arrays.copyOfRange(list, 2, list.length));
  }

  /** Without a MAC, which would refuse every mutation, and with a cheap password hash. */
  private static byte[] pkcs12(TestLeaf leaf) throws Exception {
    var encryptor =
        new JcePKCSPBEOutputEncryptorBuilder(PKCS8Generator.AES_128_CBC)
            .setProvider(TestKeys.BC)
            .setIterationCount(1)
            .build(PASSWORD);
    var id = new DEROctetString(new byte[] {1});
    ASN1ObjectIdentifier keyId = PKCS12SafeBag.localKeyIdAttribute;
    return new PKCS12PfxPduBuilder()
        .addData(
            new JcaPKCS12SafeBagBuilder(leaf.jcaKey(), encryptor)
                .addBagAttribute(keyId, id)
                .build())
        .addData(new JcaPKCS12SafeBagBuilder(leaf.certificate()).addBagAttribute(keyId, id).build())
        .build(null, null)
        .getEncoded("DER");
  }

  private static void addBothForms(List<byte[]> files, PemObject block) throws IOException {
    files.add(block.getContent());
    files.add(text(block));
  }

  private static byte[] text(PemObject block) throws IOException {
    StringWriter text = new StringWriter();
    try (JcaPEMWriter writer = new JcaPEMWriter(text)) {
      writer.writeObject(block);
    }
    return text.toString().getBytes(UTF_8);
  }
}
