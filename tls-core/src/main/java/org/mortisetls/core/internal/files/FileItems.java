package org.mortisetls.core.internal.files;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.file.Path;
import java.security.cert.CRLException;
import java.security.cert.CertificateException;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.DerTag;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.core.internal.x509.Certificates;
import org.mortisetls.core.internal.x509.SignedData;

/** Everything in one file, and the ways to ask it for one kind of thing. */
public final class FileItems {
  private static final Set<String> CERTIFICATE_LABELS =
      Set.of(Item.CERTIFICATE, "X509 CERTIFICATE", Item.PKCS7, Item.PKCS12, Item.JKS);

  private static final Map<String, String> DESCRIPTIONS =
      Map.of(
          Item.CERTIFICATE,
          "a certificate",
          Item.PUBLIC_KEY,
          "a public key",
          Item.RSA_PUBLIC_KEY,
          "a public key",
          Item.CRL,
          "a CRL",
          Item.REQUEST,
          "a certificate request, which a CA has yet to sign",
          Item.PKCS7,
          "PKCS#7 certificates",
          Item.PKCS12,
          "a PKCS#12 key store",
          Item.JKS,
          "a JKS key store",
          "TRUSTED CERTIFICATE",
          "a certificate with OpenSSL trust settings, which `openssl x509 -in FILE` removes");

  private final List<Item> items;

  private FileItems(List<Item> items) {
    this.items = items;
  }

  public static FileItems read(Path file) throws UnusableFileException {
    return of(FileBytes.read(file));
  }

  /** Takes the contents of a file, which are not empty. */
  public static FileItems of(byte[] bytes) throws UnusableFileException {
    List<Item> items = itemsOf(bytes);
    if (items.isEmpty()) {
      // Secret managers hand out the whole file in base64.
      items = PemText.base64(FileBytes.text(bytes)).map(FileItems::itemsOf).orElse(items);
    }
    if (items.isEmpty()) {
      throw new UnusableFileException(
          bytes[0] == DerTag.SEQUENCE
              ? "it starts like DER, but is cut short, damaged, or no key, certificate or CRL"
              : "it has no \"-----BEGIN ...-----\" line, and is not DER, PKCS#12 or JKS");
    }
    return new FileItems(items);
  }

  private static List<Item> itemsOf(byte[] bytes) {
    List<Item> blocks = PemText.items(bytes);
    return blocks.isEmpty() ? BinaryItems.items(bytes) : blocks;
  }

  public boolean hasCertificates() {
    return items.stream().anyMatch(FileItems::holdsCertificates);
  }

  public boolean hasOnlyPrivateKeys() {
    return !hasCertificates() && items.stream().anyMatch(FileItems::isPrivateKey);
  }

  public List<X509Certificate> certificates(char @Nullable [] password)
      throws UnusableFileException {
    List<X509Certificate> certificates = new ArrayList<>();
    for (Item item : some("certificate", FileItems::holdsCertificates)) {
      certificates.addAll(certificatesIn(item, password));
    }
    return List.copyOf(certificates);
  }

  /** Returns the certificates that parse, and tells {@code skipped} about the others. */
  public List<X509Certificate> readableCertificates(Consumer<String> skipped) {
    List<X509Certificate> certificates = new ArrayList<>();
    if (!hasCertificates()) {
      skipped.accept(lacks("certificate"));
    }
    for (Item item : items) {
      try {
        certificates.addAll(holdsCertificates(item) ? certificatesIn(item, null) : List.of());
      } catch (UnusableFileException e) {
        skipped.accept(String.valueOf(e.getMessage()));
      }
    }
    return certificates;
  }

  public PrivateKeyInfo privateKey(char @Nullable [] password) throws UnusableFileException {
    Item item = one("private key", each -> isPrivateKey(each) || isKeyStore(each));
    return isKeyStore(item)
        ? KeyStoreFile.open(item, password).privateKey()
        : PrivateKeys.decode(item, password);
  }

  public PublicKeyInfo publicKey() throws UnusableFileException {
    if (hasCertificates() && items.stream().noneMatch(FileItems::isPublicKey)) {
      try {
        return Certificates.publicKey(certificates(null).get(0));
      } catch (CryptoException e) {
        throw new UnusableFileException("the certificate's key is damaged: " + e.getMessage(), e);
      }
    }
    Item item = one("public key", FileItems::isPublicKey);
    try {
      return item.label().equals(Item.RSA_PUBLIC_KEY)
          ? PublicKeyInfo.of(KeyAlgorithm.RSA, item.contents())
          : PublicKeyInfo.parse(item.contents());
    } catch (CryptoException e) {
      throw item.damaged(e);
    }
  }

  public List<X509CRL> crls() throws UnusableFileException {
    List<X509CRL> crls = new ArrayList<>();
    for (Item item : some("CRL", each -> each.label().equals(Item.CRL))) {
      try {
        SignedData.parse(item.contents());
        crls.add((X509CRL) Certificates.factory().generateCRL(streamOf(item)));
      } catch (CryptoException | CRLException | RuntimeException e) {
        throw item.damaged(e);
      }
    }
    return List.copyOf(crls);
  }

  private static List<X509Certificate> certificatesIn(Item item, char @Nullable [] password)
      throws UnusableFileException {
    if (isKeyStore(item)) {
      return KeyStoreFile.open(item, password).certificates();
    }
    try {
      // Windows and some CAs label PKCS#7 as CERTIFICATE.
      if (!BinaryItems.isPkcs7(item.contents())) {
        return List.of(Certificates.parse(item.contents()));
      }
      var bundle = Certificates.factory().generateCertificates(streamOf(item));
      if (bundle.isEmpty()) {
        throw new UnusableFileException("its PKCS#7 bundle holds no certificate");
      }
      return bundle.stream().map(X509Certificate.class::cast).toList();
    } catch (CryptoException | CertificateException | RuntimeException e) {
      throw item.damaged(e);
    }
  }

  private static InputStream streamOf(Item item) throws UnusableFileException {
    return new ByteArrayInputStream(item.contents());
  }

  private Item one(String wanted, Predicate<Item> kind) throws UnusableFileException {
    List<Item> found = some(wanted, kind);
    if (found.size() > 1) {
      throw new UnusableFileException(
          "it holds %d %ss; give each its own file".formatted(found.size(), wanted));
    }
    return found.get(0);
  }

  private List<Item> some(String wanted, Predicate<Item> kind) throws UnusableFileException {
    for (Item item : items) {
      if (item.label().equals(Item.UNLABELLED)) {
        item.contents();
      }
    }
    List<Item> found = items.stream().filter(kind).toList();
    if (found.isEmpty()) {
      throw new UnusableFileException(lacks(wanted));
    }
    return found;
  }

  private String lacks(String wanted) {
    return items.stream()
        .map(FileItems::describe)
        .distinct()
        .limit(5)
        .collect(Collectors.joining(" and ", "it holds no " + wanted + ", but ", ""));
  }

  private static String describe(Item item) {
    return isPrivateKey(item)
        ? "a private key"
        : DESCRIPTIONS.getOrDefault(item.label(), "a block labelled " + item.label());
  }

  private static boolean holdsCertificates(Item item) {
    return CERTIFICATE_LABELS.contains(item.label());
  }

  private static boolean isKeyStore(Item item) {
    return item.label().equals(Item.PKCS12) || item.label().equals(Item.JKS);
  }

  private static boolean isPrivateKey(Item item) {
    return item.label().endsWith(Item.PRIVATE_KEY);
  }

  private static boolean isPublicKey(Item item) {
    return item.label().equals(Item.PUBLIC_KEY) || item.label().equals(Item.RSA_PUBLIC_KEY);
  }
}
