package org.mortisetls.core.internal.files;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.util.stream.Collectors.toSet;

import java.io.ByteArrayOutputStream;
import java.security.GeneralSecurityException;
import java.security.NoSuchAlgorithmException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.error.KeyFileException.Kind;
import org.mortisetls.api.internal.DerReader;
import org.mortisetls.api.internal.DerTag;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.core.internal.files.FileCertificate.Role;
import org.mortisetls.core.internal.x509.Usage.Purpose;

/**
 * A PKCS#12 file (RFC 7292 section 4). The JDK's reader would pass over unencrypted keys, and over
 * every certificate that is neither in a key's chain nor marked by keytool.
 */
final class Pkcs12 implements Container {
  private static final String DATA = "1.2.840.113549.1.7.1";
  private static final String ENCRYPTED_DATA = "1.2.840.113549.1.7.6";

  private static final String KEY_BAG = "1.2.840.113549.1.12.10.1.1";
  private static final String SHROUDED_KEY_BAG = "1.2.840.113549.1.12.10.1.2";
  private static final String CERT_BAG = "1.2.840.113549.1.12.10.1.3";
  private static final String CRL_BAG = "1.2.840.113549.1.12.10.1.4";
  private static final String SECRET_BAG = "1.2.840.113549.1.12.10.1.5";
  private static final String SAFE_CONTENTS_BAG = "1.2.840.113549.1.12.10.1.6";
  private static final String X509_CERTIFICATE = "1.2.840.113549.1.9.22.1";
  private static final String X509_CRL = "1.2.840.113549.1.9.23.1";

  private static final String FRIENDLY_NAME = "1.2.840.113549.1.9.20";
  private static final String LOCAL_KEY_ID = "1.2.840.113549.1.9.21";

  /** The mark of a trusted entry, which keytool, Go and OpenSSL's {@code -jdktrust} write. */
  private static final String TRUSTED_KEY_USAGE = "2.16.840.1.113894.746875.1.1";

  private static final int BMP_STRING = 0x1e;
  private static final String CONVERSION = "openssl pkcs12 -nodes -in FILE";

  /**
   * A key or certificate with its attributes. Those that it lacks are empty.
   *
   * @param purposes the peers for which its mark trusts it
   */
  private record Bag(
      Item item, String name, String keyId, boolean trusted, Set<Purpose> purposes) {}

  private enum Integrity {
    /** The file has no MAC. */
    UNPROTECTED,
    VERIFIED,
    /** No password was given. As with the JDK, certificates that lie open can still be read. */
    UNCHECKED
  }

  private final Item item;
  private final Passwords passwords;
  private final List<Bag> keys = new ArrayList<>();
  private final List<Bag> certificates = new ArrayList<>();
  private final List<Item> crls = new ArrayList<>();
  private final List<String> others = new ArrayList<>();
  private Integrity integrity = Integrity.UNPROTECTED;

  private Pkcs12(Item item, char @Nullable [] password) {
    this.item = item;
    this.passwords = new Passwords(password);
  }

  static Pkcs12 open(Item item, char @Nullable [] password) throws UnusableFileException {
    Pkcs12 store = new Pkcs12(item, password);
    try {
      store.readPfx();
      return store;
    } catch (NoSuchAlgorithmException e) {
      throw KeyDecryption.unsupported(e, CONVERSION);
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw item.damaged(e);
    }
  }

  private void readPfx() throws GeneralSecurityException, UnusableFileException {
    DerReader pfx = sequence(item.contents());
    pfx.integer();
    DerReader authSafe = pfx.enter(DerTag.SEQUENCE);
    if (!authSafe.oid().equals(DATA)) {
      throw protectedByPublicKey();
    }
    byte[] content = octets(authSafe);
    if (pfx.hasMore()) {
      boolean verified = Pkcs12Mac.verify(pfx.element(), content, passwords);
      if (!verified && passwords.wasGiven()) {
        throw passwords.refusedByStore();
      }
      integrity = verified ? Integrity.VERIFIED : Integrity.UNCHECKED;
    }
    pfx.end();
    for (DerReader safes = sequence(content); safes.hasMore(); ) {
      DerReader safe = safes.enter(DerTag.SEQUENCE);
      switch (safe.oid()) {
        case DATA -> readBags(sequence(octets(safe)));
        case ENCRYPTED_DATA -> readBags(decrypt(safe.enter(DerTag.explicit(0))));
        default -> throw protectedByPublicKey();
      }
    }
  }

  /** Decrypts an EncryptedData (RFC 5652 section 8). */
  private DerReader decrypt(DerReader content)
      throws GeneralSecurityException, UnusableFileException {
    requirePassword();
    DerReader data = content.enter(DerTag.SEQUENCE);
    data.integer();
    DerReader info = data.enter(DerTag.SEQUENCE);
    info.oid();
    byte[] algorithm = info.element();
    byte[] encrypted = encryptedContent(info);
    return passwords
        .tryEach(each -> KeyDecryption.decrypt(algorithm, encrypted, each).flatMap(Pkcs12::bagsIn))
        .orElseThrow(this::refusedByPart);
  }

  /** BER may split the content, which its implicit tag hides from {@link Ber}. */
  private static byte[] encryptedContent(DerReader info) throws CryptoException {
    if (info.nextIs(DerTag.implicit(0))) {
      return info.contents(DerTag.implicit(0));
    }
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    for (DerReader parts = info.enter(DerTag.explicit(0)); parts.hasMore(); ) {
      joined.writeBytes(parts.contents(DerTag.OCTET_STRING));
    }
    return joined.toByteArray();
  }

  /** A wrong password can get past the padding check, and then yields noise. */
  private static Optional<DerReader> bagsIn(byte[] decrypted) {
    try {
      return Optional.of(sequence(decrypted));
    } catch (CryptoException noise) {
      return Optional.empty();
    }
  }

  /** Bags nest no deeper than {@link Ber} lets them. */
  private void readBags(DerReader bags) throws CryptoException {
    while (bags.hasMore()) {
      DerReader bag = bags.enter(DerTag.SEQUENCE);
      String type = bag.oid();
      DerReader value = bag.enter(DerTag.explicit(0));
      switch (type) {
        case KEY_BAG, SHROUDED_KEY_BAG ->
            keys.add(withAttributes(item.part(Item.PRIVATE_KEY, value.element()), bag));
        case CERT_BAG, CRL_BAG -> readSigned(value.enter(DerTag.SEQUENCE), bag);
        case SAFE_CONTENTS_BAG -> readBags(value.enter(DerTag.SEQUENCE));
        case SECRET_BAG -> others.add("a secret key");
        default -> others.add("a bag of type " + type);
      }
    }
  }

  private void readSigned(DerReader value, DerReader bag) throws CryptoException {
    String type = value.oid();
    switch (type) {
      case X509_CERTIFICATE ->
          certificates.add(withAttributes(item.part(Item.CERTIFICATE, octets(value)), bag));
      case X509_CRL -> crls.add(item.part(Item.CRL, octets(value)));
      default -> others.add("a certificate or CRL of type " + type);
    }
  }

  private static Bag withAttributes(Item value, DerReader bag) throws CryptoException {
    Map<String, DerReader> attributes = new HashMap<>();
    for (DerReader set = bag.hasMore() ? bag.enter(DerTag.SET) : bag; set.hasMore(); ) {
      DerReader attribute = set.enter(DerTag.SEQUENCE);
      attributes.put(attribute.oid(), attribute.enter(DerTag.SET));
    }
    DerReader mark = attributes.get(TRUSTED_KEY_USAGE);
    return new Bag(
        value,
        new String(valueOf(attributes.get(FRIENDLY_NAME), BMP_STRING), UTF_16BE),
        HexFormat.of().formatHex(valueOf(attributes.get(LOCAL_KEY_ID), DerTag.OCTET_STRING)),
        mark != null,
        mark == null ? Set.of() : TrustSettings.purposes(mark));
  }

  private static byte[] valueOf(@Nullable DerReader values, int tag) throws CryptoException {
    return values != null && values.nextIs(tag) ? values.contents(tag) : new byte[0];
  }

  /**
   * A store with neither a key nor a mark, as {@code openssl pkcs12 -nokeys} writes it, is a plain
   * list. In any other, a certificate without a mark is only carried along.
   */
  @Override
  public List<FileCertificate> certificates() throws UnusableFileException {
    Map<Bag, X509Certificate> parsed = new LinkedHashMap<>();
    Map<X509Certificate, TrustSettings> marked = new HashMap<>();
    for (Bag bag : certificates) {
      X509Certificate certificate = bag.item.certificate();
      parsed.put(bag, certificate);
      if (bag.trusted) {
        marked.merge(certificate, new TrustSettings(bag.purposes, Set.of()), TrustSettings::plus);
      }
    }
    List<X509Certificate> all = List.copyOf(parsed.values());
    Set<X509Certificate> own = ownCertificates(parsed);
    Set<X509Certificate> ordered = new LinkedHashSet<>(Chains.from(List.copyOf(own), all));
    ordered.addAll(all);
    Role unmarked = keys.isEmpty() && marked.isEmpty() ? Role.LISTED : Role.CARRIED;
    List<FileCertificate> found = new ArrayList<>();
    for (X509Certificate each : ordered) {
      Role role = own.contains(each) ? Role.OWN : unmarked;
      // A mark for other purposes than TLS must not take a certificate out of a key's chain.
      TrustSettings mark = marked.get(each);
      found.add(
          mark != null && mark.allowsTls()
              ? new FileCertificate(each, Role.MARKED, mark)
              : new FileCertificate(each, role));
    }
    return found;
  }

  /**
   * Finds the certificates of the keys by their identifiers. Some writers give none, or the same to
   * a whole chain, so an issuer never counts while a certificate below it has the identifier too.
   */
  private Set<X509Certificate> ownCertificates(Map<Bag, X509Certificate> parsed) {
    Set<String> keyIds = keys.stream().map(Bag::keyId).collect(toSet());
    Map<String, List<X509Certificate>> byKeyId = new LinkedHashMap<>();
    parsed.forEach(
        (bag, certificate) -> {
          if (!bag.trusted && !bag.keyId.isEmpty() && keyIds.contains(bag.keyId)) {
            byKeyId.computeIfAbsent(bag.keyId, id -> new ArrayList<>()).add(certificate);
          }
        });
    Set<X509Certificate> own = new LinkedHashSet<>();
    for (List<X509Certificate> candidates : byKeyId.values()) {
      likeliestLeaf(candidates).ifPresent(own::add);
    }
    if (own.isEmpty() && !keys.isEmpty()) {
      likeliestLeaf(List.copyOf(parsed.values())).ifPresent(own::add);
    }
    return own;
  }

  private static Optional<X509Certificate> likeliestLeaf(List<X509Certificate> candidates) {
    List<X509Certificate> leaves = Chains.leaves(candidates);
    return (leaves.size() == 1 ? leaves : Chains.endEntities(candidates)).stream().findFirst();
  }

  @Override
  public List<Key> keys() {
    return keys.stream().map(bag -> new Key(bag.name, () -> decode(bag.item))).toList();
  }

  private PrivateKeyInfo decode(Item key) throws UnusableFileException {
    requirePassword();
    return PrivateKeys.tryToDecode(key, passwords, CONVERSION).orElseThrow(this::refusedByPart);
  }

  @Override
  public List<Item> crls() {
    return crls;
  }

  @Override
  public List<String> others() {
    return others;
  }

  private void requirePassword() throws UnusableFileException {
    if (integrity == Integrity.UNCHECKED) {
      throw passwords.refusedByStore();
    }
  }

  private UnusableFileException refusedByPart() {
    return integrity == Integrity.VERIFIED && passwords.wasGiven()
        ? new UnusableFileException(
            Kind.PASSWORD_WRONG,
            "the password fits the key store's MAC, but what it holds has another;"
                + " `openssl pkcs12 -twopass -nodes -in FILE` converts it",
            null)
        : passwords.refusedByStore();
  }

  private static UnusableFileException protectedByPublicKey() {
    return new UnusableFileException(
        "the key store is protected with a public key, which is not supported; export it with a"
            + " password");
  }

  private static DerReader sequence(byte[] ber) throws CryptoException {
    return DerReader.only(DerTag.SEQUENCE, Ber.toDer(ber));
  }

  private static byte[] octets(DerReader fields) throws CryptoException {
    return fields.enter(DerTag.explicit(0)).contents(DerTag.OCTET_STRING);
  }
}
