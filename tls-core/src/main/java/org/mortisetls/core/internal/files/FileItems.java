package org.mortisetls.core.internal.files;

import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.DerTag;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.core.internal.files.FileCertificate.Role;
import org.mortisetls.core.internal.x509.Certificates;
import org.mortisetls.core.internal.x509.CompactCrl;
import org.mortisetls.core.internal.x509.Printable;

/** Everything in one file, and the ways to ask it for one kind of thing. */
public final class FileItems {
  private static final System.Logger LOG = System.getLogger("org.mortisetls.core.keys.KeyFiles");

  private final Path file;
  private final List<Item> items;
  private final char @Nullable [] password;

  /** Opening a key store is slow on purpose, so it is done once. */
  private final Map<Item, Container> opened = new HashMap<>();

  private FileItems(Path file, List<Item> items, char @Nullable [] password) {
    this.file = file;
    this.items = items;
    this.password = password;
  }

  public static FileItems read(Path file, char @Nullable [] password) throws UnusableFileException {
    return of(file, FileBytes.read(file), password);
  }

  /** Takes the contents of a file, which are not empty. */
  public static FileItems of(Path file, byte[] bytes, char @Nullable [] password)
      throws UnusableFileException {
    List<Item> items = itemsOf(bytes);
    if (items.isEmpty()) {
      // Secret managers hand out the whole file in base64.
      items = PemText.base64(bytes).map(FileItems::itemsOf).orElse(items);
    }
    if (items.isEmpty()) {
      throw new UnusableFileException(
          bytes[0] == DerTag.SEQUENCE
              ? "it starts like DER, but is cut short, damaged, or no key, certificate or CRL"
              : "it has no \"-----BEGIN ...-----\" line, and is not DER, PKCS#12 or JKS");
    }
    return new FileItems(file, items.stream().map(Labels::normalize).toList(), password);
  }

  private static List<Item> itemsOf(byte[] bytes) {
    List<Item> blocks = PemText.items(bytes);
    return blocks.isEmpty()
        ? BinaryItems.items(bytes)
        : Stream.concat(blocks.stream(), BinaryItems.amidText(bytes).stream()).toList();
  }

  public boolean hasCertificates() {
    return items.stream().anyMatch(Labels::holdsCertificates);
  }

  public boolean hasOnlyPrivateKeys() {
    return !hasCertificates() && items.stream().anyMatch(Labels::isPrivateKey);
  }

  /** Says in the log that something in the file is not used. */
  public void leaveOut(String what) {
    LOG.log(Level.WARNING, () -> "Left out of " + file + ": " + Printable.text(what));
  }

  /** Returns all certificates but those that the file itself rules out for TLS. */
  public List<X509Certificate> certificates() throws UnusableFileException {
    return usableCertificates().stream().map(FileCertificate::certificate).toList();
  }

  /** As {@link #certificates()}, with what the file says of each. */
  public List<FileCertificate> usableCertificates() throws UnusableFileException {
    List<FileCertificate> usable = new ArrayList<>();
    for (FileCertificate each : allCertificates(this::leaveOut)) {
      if (each.settings().allowsTls()) {
        usable.add(each);
      } else {
        leaveOut(Printable.name(each.certificate()) + " has trust settings that rule out TLS");
      }
    }
    if (usable.isEmpty()) {
      throw new UnusableFileException("the trust settings of its certificates rule out TLS");
    }
    return usable;
  }

  /**
   * Returns the certificates with the trust that each has as a root, which may be none, and tells
   * {@code skipped} about those and about whatever else a reader might have counted on.
   */
  public List<FileCertificate> roots(Consumer<String> skipped) throws UnusableFileException {
    return chooseRoots(allCertificates(skipped), skipped);
  }

  /** As {@link #roots}, but what cannot be read is skipped too. */
  public List<FileCertificate> readableRoots(Consumer<String> skipped) {
    if (!hasCertificates()) {
      skipped.accept(lacks("certificate"));
      return List.of();
    }
    List<FileCertificate> found = new ArrayList<>();
    for (Item item : items) {
      try {
        found.addAll(certificatesIn(item, skipped));
      } catch (UnusableFileException e) {
        skipped.accept(String.valueOf(e.getMessage()));
      }
    }
    return chooseRoots(found, skipped);
  }

  private List<FileCertificate> chooseRoots(List<FileCertificate> found, Consumer<String> skipped) {
    if (items.stream().anyMatch(item -> item.label().equals(Item.CRL))
        || opened.values().stream().anyMatch(container -> !container.crls().isEmpty())) {
      skipped.accept("its CRLs count only if the file is also given as a file of CRLs");
    }
    return RootChoice.of(found, items.stream().anyMatch(Labels::isPrivateKey), skipped);
  }

  private List<FileCertificate> allCertificates(Consumer<String> skipped)
      throws UnusableFileException {
    some("certificate", Labels::holdsCertificates);
    List<FileCertificate> found = new ArrayList<>();
    for (Item item : items) {
      found.addAll(certificatesIn(item, skipped));
    }
    if (found.isEmpty()) {
      throw emptyContainer("certificate");
    }
    return found;
  }

  private List<FileCertificate> certificatesIn(Item item, Consumer<String> skipped)
      throws UnusableFileException {
    reportUnknown(item, skipped);
    if (Labels.isContainer(item)) {
      return open(item).certificates();
    }
    try {
      return switch (item.label()) {
        case Item.CERTIFICATE -> List.of(new FileCertificate(item.certificate(), Role.LISTED));
        case Item.TRUSTED_CERTIFICATE -> List.of(TrustSettings.read(item.contents()));
        default -> List.of();
      };
    } catch (CryptoException e) {
      throw item.damaged(e);
    }
  }

  private void reportUnknown(Item item, Consumer<String> skipped) throws UnusableFileException {
    requireLabel(item);
    if (Labels.isContainer(item)) {
      open(item).others().stream().distinct().forEach(other -> skipped.accept("it holds " + other));
    } else if (!Labels.isKnown(item)) {
      skipped.accept(item.place() + " cannot be used");
    }
  }

  public PrivateKeyInfo privateKey() throws UnusableFileException {
    List<Container.Key> keys = keys();
    if (keys.size() > 1) {
      throw severalKeys();
    }
    return keys.get(0).decoder().decode();
  }

  /** Returns at least one key. */
  public List<PrivateKeyInfo> privateKeys() throws UnusableFileException {
    List<PrivateKeyInfo> decoded = new ArrayList<>();
    try {
      for (Container.Key key : keys()) {
        decoded.add(key.decoder().decode());
      }
      return decoded;
    } catch (UnusableFileException e) {
      decoded.forEach(PrivateKeyInfo::wipe);
      throw e;
    }
  }

  /** Says that it is not clear which of the private keys is meant. */
  public UnusableFileException severalKeys() throws UnusableFileException {
    List<Container.Key> keys = keys();
    List<String> aliases =
        keys.stream()
            .map(Container.Key::alias)
            .filter(alias -> !alias.isEmpty())
            .limit(10)
            .toList();
    return new UnusableFileException(
        aliases.isEmpty()
            ? "it holds %d private keys; give each its own file".formatted(keys.size())
            : ("it holds %d private keys, %s; give the wanted key's certificates in a file of their"
                    + " own, or export it with `keytool -importkeystore -srcalias`")
                .formatted(keys.size(), Printable.text(aliases.toString())));
  }

  private List<Container.Key> keys() throws UnusableFileException {
    List<Container.Key> keys = new ArrayList<>();
    for (Item item : some("private key", Labels::holdsPrivateKeys)) {
      keys.addAll(
          Labels.isKeyStore(item)
              ? open(item).keys()
              : List.of(new Container.Key("", () -> PrivateKeys.decode(item, password))));
    }
    if (keys.isEmpty()) {
      throw emptyContainer("private key");
    }
    return keys;
  }

  public PublicKeyInfo publicKey() throws UnusableFileException {
    if (hasCertificates() && items.stream().noneMatch(Labels::isPublicKey)) {
      try {
        return Certificates.publicKey(certificates().get(0));
      } catch (CryptoException e) {
        throw new UnusableFileException("the certificate's key is damaged: " + e.getMessage(), e);
      }
    }
    List<Item> found = some("public key", Labels::isPublicKey);
    if (found.size() > 1) {
      throw new UnusableFileException(
          "it holds %d public keys; give each its own file".formatted(found.size()));
    }
    Item item = found.get(0);
    try {
      byte[] der =
          item.label().equals(Item.PUBLIC_BLOB)
              ? MicrosoftKeys.publicKey(item.contents())
              : item.contents();
      // As with private keys, the shape says more than the label.
      return BinaryItems.labelOf(der).equals(Optional.of(Item.RSA_PUBLIC_KEY))
          ? PublicKeyInfo.of(KeyAlgorithm.RSA, der)
          : EcKeys.normalize(PublicKeyInfo.parse(der));
    } catch (CryptoException e) {
      throw item.damaged(e);
    }
  }

  public List<X509CRL> crls() throws UnusableFileException {
    some("CRL", each -> each.label().equals(Item.CRL) || Labels.isContainer(each));
    List<X509CRL> crls = new ArrayList<>();
    for (Item item : items) {
      reportUnknown(item, this::leaveOut);
      for (Item crl : Labels.isContainer(item) ? open(item).crls() : List.of(item)) {
        if (crl.label().equals(Item.CRL)) {
          crls.add(parseCrl(crl));
        }
      }
    }
    if (crls.isEmpty()) {
      throw emptyContainer("CRL");
    }
    return List.copyOf(crls);
  }

  private static X509CRL parseCrl(Item item) throws UnusableFileException {
    try {
      return CompactCrl.parse(item.contents());
    } catch (CryptoException e) {
      throw item.damaged(e);
    }
  }

  private Container open(Item item) throws UnusableFileException {
    Container container = opened.get(item);
    if (container == null) {
      container =
          switch (item.label()) {
            case Item.PKCS7 -> new Pkcs7(item);
            case Item.PKCS12 -> Pkcs12.open(item, password);
            default -> JavaKeyStore.open(item, password);
          };
      opened.put(item, container);
    }
    return container;
  }

  private List<Item> some(String wanted, Predicate<Item> kind) throws UnusableFileException {
    for (Item item : items) {
      requireLabel(item);
    }
    List<Item> found = items.stream().filter(kind).toList();
    if (found.isEmpty()) {
      throw new UnusableFileException(lacks(wanted));
    }
    return found;
  }

  /** Asking a block with a damaged boundary for its contents says what is wrong with it. */
  private static void requireLabel(Item item) throws UnusableFileException {
    if (item.label().equals(Item.UNLABELLED)) {
      item.contents();
    }
  }

  private UnusableFileException emptyContainer(String wanted) {
    boolean store = items.stream().anyMatch(Labels::isKeyStore);
    return new UnusableFileException(
        (store ? "the key store" : "its PKCS#7 bundle") + " holds no " + wanted);
  }

  private String lacks(String wanted) {
    return items.stream()
        .map(Labels::describe)
        .distinct()
        .limit(5)
        .collect(Collectors.joining(" and ", "it holds no " + wanted + ", but ", ""));
  }
}
