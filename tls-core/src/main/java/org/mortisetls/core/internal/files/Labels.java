package org.mortisetls.core.internal.files;

import static java.util.Map.entry;

import java.util.Map;
import java.util.Set;

/** What the label of an item says about it. */
final class Labels {
  /** Labels that other writers use for the same thing. */
  private static final Map<String, String> SYNONYMS =
      Map.of(
          "X509 CERTIFICATE",
          Item.CERTIFICATE,
          "X.509 CERTIFICATE",
          Item.CERTIFICATE,
          "CMS",
          Item.PKCS7,
          "PKCS #7 SIGNED DATA",
          Item.PKCS7,
          "CERTIFICATE CHAIN",
          Item.PKCS7,
          "CRL",
          Item.CRL,
          "NEW CERTIFICATE REQUEST",
          Item.REQUEST,
          "EC PUBLIC KEY",
          Item.PUBLIC_KEY,
          Item.RSA_PUBLIC_KEY,
          Item.PUBLIC_KEY);

  private static final Set<String> KEY_STORES = Set.of(Item.PKCS12, Item.JKS, Item.JCEKS);

  private static final Map<String, String> DESCRIPTIONS =
      Map.ofEntries(
          entry(Item.CERTIFICATE, "a certificate"),
          entry(Item.TRUSTED_CERTIFICATE, "a certificate"),
          entry(Item.PUBLIC_KEY, "a public key"),
          entry(Item.PUBLIC_BLOB, "a public key"),
          entry(Item.CRL, "a CRL"),
          entry(Item.REQUEST, "a certificate request, which a CA has yet to sign"),
          entry(Item.PKCS7, "a PKCS#7 bundle"),
          entry(Item.PKCS12, "a PKCS#12 key store"),
          entry(Item.JKS, "a JKS key store"),
          entry(Item.JCEKS, "a JCEKS key store"),
          entry(
              Item.SERIALIZED_STORE,
              "a serialized Windows store, which is not supported; export it as PKCS#7"));

  private Labels() {}

  /** Returns the item under the one label that we use for its kind. */
  static Item normalize(Item item) {
    String label = SYNONYMS.getOrDefault(item.label(), item.label());
    try {
      // Some CAs label PKCS#7 as CERTIFICATE, and `certutil -encode` labels anything so.
      return item.as(
          label.equals(Item.CERTIFICATE)
              ? BinaryItems.wholeFileLabel(item.contents()).orElse(label)
              : label);
    } catch (UnusableFileException shownWhenTheItemIsWanted) {
      return item.as(label);
    }
  }

  static String describe(Item item) {
    return isPrivateKey(item)
        ? "a private key"
        : DESCRIPTIONS.getOrDefault(item.label(), "a block labelled " + item.label());
  }

  /** An unknown block may be the very thing that its reader is after. */
  static boolean isKnown(Item item) {
    return DESCRIPTIONS.containsKey(item.label())
        || isPrivateKey(item)
        || item.label().endsWith(" PARAMETERS");
  }

  static boolean holdsCertificates(Item item) {
    return isContainer(item)
        || item.label().equals(Item.CERTIFICATE)
        || item.label().equals(Item.TRUSTED_CERTIFICATE);
  }

  static boolean holdsPrivateKeys(Item item) {
    return isPrivateKey(item) || isKeyStore(item);
  }

  static boolean isContainer(Item item) {
    return isKeyStore(item) || item.label().equals(Item.PKCS7);
  }

  static boolean isKeyStore(Item item) {
    return KEY_STORES.contains(item.label());
  }

  static boolean isPrivateKey(Item item) {
    return item.label().endsWith(Item.PRIVATE_KEY);
  }

  static boolean isPublicKey(Item item) {
    return item.label().equals(Item.PUBLIC_KEY) || item.label().equals(Item.PUBLIC_BLOB);
  }
}
