package org.mortisetls.fuzz;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.mortisetls.fuzz.Refusals.passes;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DEROctetString;
import org.bouncycastle.openssl.PKCS8Generator;
import org.bouncycastle.openssl.jcajce.JcaMiscPEMGenerator;
import org.bouncycastle.openssl.jcajce.JcaPEMWriter;
import org.bouncycastle.openssl.jcajce.JcaPKCS8Generator;
import org.bouncycastle.openssl.jcajce.JceOpenSSLPKCS8EncryptorBuilder;
import org.bouncycastle.openssl.jcajce.JcePEMEncryptorBuilder;
import org.bouncycastle.pkcs.PKCS12PfxPduBuilder;
import org.bouncycastle.pkcs.PKCS12SafeBag;
import org.bouncycastle.pkcs.jcajce.JcaPKCS12SafeBagBuilder;
import org.bouncycastle.pkcs.jcajce.JcePKCSPBEOutputEncryptorBuilder;
import org.bouncycastle.util.io.pem.PemObject;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.keys.KeyFiles;
import org.mortisetls.fixtures.TestKeys;
import org.mortisetls.fixtures.TestLeaf;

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
    KeyStore jks = KeyStore.getInstance("JKS");
    jks.load(null, null);
    jks.setEntry("leaf", entry, new KeyStore.PasswordProtection(PASSWORD));
    ByteArrayOutputStream stored = new ByteArrayOutputStream();
    jks.store(stored, PASSWORD);
    files.add(stored.toByteArray());
    files.add(pkcs12(leaf));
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
