package org.mortisetls.cli.keys;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Date;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x500.X500NameBuilder;
import org.bouncycastle.asn1.x500.style.BCStyle;
import org.bouncycastle.asn1.x509.AuthorityKeyIdentifier;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.ExtendedKeyUsage;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.asn1.x509.SubjectKeyIdentifier;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.cert.X509v3CertificateBuilder;
import org.bouncycastle.cert.bc.BcX509ExtensionUtils;
import org.bouncycastle.util.IPAddress;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.error.KeyFileException;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.api.key.SigningKey;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.keys.KeyLoader;
import org.mortisetls.core.trust.Credential;

/** A certificate authority for development. */
public final class Authority {
  private static final Duration ROOT_LIFE = Duration.ofDays(3650);
  private static final Duration CLOCK_SKEW = Duration.ofHours(1);
  private static final int LONGEST_COMMON_NAME = 64;
  private static final int SERIAL_BITS = 127;
  private static final int KEY_CERT_SIGN = 5;
  private static final SecureRandom RANDOM = new SecureRandom();

  private final List<X509Certificate> chain;
  private final SigningKey key;

  private Authority(List<X509Certificate> chain, SigningKey key) {
    this.chain = chain;
    this.key = key;
  }

  /** Makes a self-signed root, with a name of its own so that two are not taken for each other. */
  public static Issued newRoot(KeyType type) throws GeneralSecurityException, IOException {
    KeyType.Pair pair = type.generate();
    X500Name name =
        commonName("Mortise development CA " + HexFormat.of().toHexDigits(RANDOM.nextInt()));
    X509v3CertificateBuilder root =
        draft(name, name, pair.publicKey(), Instant.now().plus(ROOT_LIFE))
            .addExtension(Extension.basicConstraints, true, new BasicConstraints(0))
            .addExtension(
                Extension.keyUsage,
                true,
                new KeyUsage(KeyUsage.keyCertSign | KeyUsage.cRLSign | KeyUsage.digitalSignature));
    return new Issued(
        List.of(sign(root, provider().signingKey(pair.privateKey()))), pair.privateKey());
  }

  /** Returns the authority of a root from {@link #newRoot}. */
  public static Authority of(Issued root) throws CryptoException {
    return new Authority(root.chain(), provider().signingKey(root.key()));
  }

  static Authority load(Path certificates, Path key, char @Nullable [] password)
      throws IOException {
    // A CA's certificate need not allow handshake signatures, so only its bare key is matched.
    KeyLoader loader =
        (credential, info) ->
            KeyLoader.signing(provider()).load(Credential.ofRawKey(credential.publicKey()), info);
    Identity identity = Identity.load(certificates, key, password, loader);
    X509Certificate own = identity.credential().chain().get(0);
    boolean[] usage = own.getKeyUsage();
    if (own.getBasicConstraints() < 0 || (usage != null && !usage[KEY_CERT_SIGN])) {
      throw new KeyFileException(
          certificates, "it is not a certificate authority; leave out --ca to make one");
    }
    if (own.getNotAfter().toInstant().isBefore(Instant.now())) {
      throw new KeyFileException(
          certificates,
          "it expired at " + own.getNotAfter().toInstant() + "; leave out --ca to make a new one");
    }
    return new Authority(identity.credential().chain(), (SigningKey) identity.key());
  }

  /** Only this provider has every kind of key on every JDK. */
  private static CryptoProvider provider() {
    return CryptoProvider.find("bc");
  }

  List<X509Certificate> chain() {
    return chain;
  }

  /** Issues a leaf for servers and clients, which does not outlive the authority. */
  public Issued issue(KeyType type, List<String> names, Duration life)
      throws GeneralSecurityException, IOException {
    KeyType.Pair pair = type.generate();
    X509CertificateHolder issuer = new X509CertificateHolder(chain.get(0).getEncoded());
    Instant end =
        Collections.min(List.of(Instant.now().plus(life), issuer.getNotAfter().toInstant()));
    String first = names.get(0);
    X509v3CertificateBuilder leaf =
        draft(
                issuer.getSubject(),
                commonName(first.substring(0, Math.min(first.length(), LONGEST_COMMON_NAME))),
                pair.publicKey(),
                end)
            .addExtension(Extension.basicConstraints, true, new BasicConstraints(false))
            .addExtension(Extension.keyUsage, true, new KeyUsage(type.leafUsage()))
            .addExtension(
                Extension.extendedKeyUsage,
                false,
                new ExtendedKeyUsage(
                    new KeyPurposeId[] {
                      KeyPurposeId.id_kp_serverAuth, KeyPurposeId.id_kp_clientAuth
                    }))
            .addExtension(
                Extension.subjectAlternativeName,
                false,
                new GeneralNames(
                    names.stream().map(Authority::alternativeName).toArray(GeneralName[]::new)));
    SubjectKeyIdentifier issuerKey = SubjectKeyIdentifier.fromExtensions(issuer.getExtensions());
    if (issuerKey != null) {
      leaf.addExtension(
          Extension.authorityKeyIdentifier,
          false,
          new AuthorityKeyIdentifier(issuerKey.getKeyIdentifier()));
    }
    Stream<X509Certificate> intermediates =
        chain.stream()
            .filter(each -> !each.getSubjectX500Principal().equals(each.getIssuerX500Principal()));
    return new Issued(
        Stream.concat(Stream.of(sign(leaf, key)), intermediates).toList(), pair.privateKey());
  }

  private static X509v3CertificateBuilder draft(
      X500Name issuer, X500Name subject, PublicKeyInfo key, Instant end) throws IOException {
    SubjectPublicKeyInfo info = SubjectPublicKeyInfo.getInstance(key.encoded());
    BigInteger serial = new BigInteger(SERIAL_BITS, RANDOM).setBit(SERIAL_BITS - 1);
    return new X509v3CertificateBuilder(
            issuer,
            serial,
            Date.from(Instant.now().minus(CLOCK_SKEW)),
            Date.from(end),
            subject,
            info)
        .addExtension(
            Extension.subjectKeyIdentifier,
            false,
            new BcX509ExtensionUtils().createSubjectKeyIdentifier(info));
  }

  private static X509Certificate sign(X509v3CertificateBuilder draft, SigningKey key)
      throws CryptoException, IOException {
    return Credential.parseChain(List.of(draft.build(new CertificateSigner(key)).getEncoded()))
        .chain()
        .get(0);
  }

  private static X500Name commonName(String name) {
    return new X500NameBuilder().addRDN(BCStyle.CN, name).build();
  }

  private static GeneralName alternativeName(String name) {
    return new GeneralName(
        IPAddress.isValid(name) ? GeneralName.iPAddress : GeneralName.dNSName, name);
  }
}
