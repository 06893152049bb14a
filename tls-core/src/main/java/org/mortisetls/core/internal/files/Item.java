package org.mortisetls.core.internal.files;

import java.io.EOFException;
import java.security.cert.X509Certificate;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.core.internal.x509.Certificates;

/** One thing in a file, under its PEM label. Damage shows only when the contents are asked for. */
public final class Item {
  public static final String CERTIFICATE = "CERTIFICATE";
  public static final String PUBLIC_KEY = "PUBLIC KEY";
  public static final String PRIVATE_KEY = "PRIVATE KEY";
  static final String ENCRYPTED_PRIVATE_KEY = "ENCRYPTED PRIVATE KEY";
  static final String RSA_PRIVATE_KEY = "RSA PRIVATE KEY";
  static final String RSA_PUBLIC_KEY = "RSA PUBLIC KEY";
  static final String EC_PRIVATE_KEY = "EC PRIVATE KEY";
  static final String CRL = "X509 CRL";
  static final String REQUEST = "CERTIFICATE REQUEST";
  static final String PKCS7 = "PKCS7";
  static final String PKCS12 = "PKCS12";
  static final String JKS = "JKS";
  static final String JCEKS = "JCEKS";
  static final String TRUSTED_CERTIFICATE = "TRUSTED CERTIFICATE";
  static final String PVK = "PVK PRIVATE KEY";
  static final String PRIVATE_BLOB = "CRYPTOAPI PRIVATE KEY";
  static final String PUBLIC_BLOB = "CRYPTOAPI PUBLIC KEY";
  static final String SERIALIZED_STORE = "SST";

  /** A block whose boundary is damaged, and which may therefore have been anything. */
  static final String UNLABELLED = "PEM";

  /** Yields the bytes of an item. */
  interface Contents {
    byte[] get() throws UnusableFileException;
  }

  private final String label;
  private final String place;
  private final @Nullable String dekInfo;
  private final Contents contents;

  Item(String label, String place, @Nullable String dekInfo, Contents contents) {
    this.label = label;
    this.place = place;
    this.dekInfo = dekInfo;
    this.contents = contents;
  }

  public String label() {
    return label;
  }

  public byte[] contents() throws UnusableFileException {
    return contents.get();
  }

  /** Says where in its file the item is. */
  String place() {
    return place;
  }

  /** Returns the same item under the label that says what it really is. */
  Item as(String trueLabel) {
    return new Item(trueLabel, place, dekInfo, contents);
  }

  /** Returns an item that this one holds. */
  Item part(String partLabel, byte[] bytes) {
    return new Item(partLabel, "one " + partLabel + " in " + place, null, () -> bytes);
  }

  X509Certificate certificate() throws UnusableFileException {
    try {
      return Certificates.parse(contents());
    } catch (CryptoException e) {
      throw damaged(e);
    }
  }

  /** Returns the cipher and IV of a key that is encrypted in OpenSSL's traditional way. */
  Optional<String> dekInfo() {
    return Optional.ofNullable(dekInfo);
  }

  UnusableFileException damaged(Exception cause) {
    // The JDK's readers say nothing when their input ends early.
    String unsaid =
        cause instanceof EOFException ? "it is cut short" : cause.getClass().getSimpleName();
    return new UnusableFileException(
        place + " is damaged: " + Objects.requireNonNullElse(cause.getMessage(), unsaid), cause);
  }
}
