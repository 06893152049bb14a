package org.mortisetls.core.keys;

import java.security.cert.X509Certificate;
import java.util.Base64;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.core.internal.files.Item;
import org.mortisetls.core.internal.files.PemText;
import org.mortisetls.core.internal.x509.Certificates;

/** One labelled block of a PEM file (RFC 7468). Immutable. */
public final class PemBlock {
  private static final Base64.Encoder LINES = Base64.getMimeEncoder(64, new byte[] {'\n'});

  private final String label;
  private final byte[] contents;

  /**
   * Creates a block with a label such as {@code CERTIFICATE}.
   *
   * @throws IllegalArgumentException if the label is not words of capitals and digits
   */
  public PemBlock(String label, byte[] contents) {
    if (!label.matches(PemText.LABEL)) {
      throw new IllegalArgumentException("\"" + label + "\" is not a PEM label");
    }
    this.label = label;
    this.contents = contents.clone();
  }

  /** Returns a {@code CERTIFICATE} block. */
  public static PemBlock of(X509Certificate certificate) {
    return new PemBlock(Item.CERTIFICATE, Certificates.encoded(certificate));
  }

  /** Returns a {@code PUBLIC KEY} block. */
  public static PemBlock of(PublicKeyInfo key) {
    return new PemBlock(Item.PUBLIC_KEY, key.encoded());
  }

  /** Returns an unencrypted {@code PRIVATE KEY} block, which holds a copy of the secret. */
  public static PemBlock of(PrivateKeyInfo key) {
    return new PemBlock(Item.PRIVATE_KEY, key.encoded().exposeSecret());
  }

  /** Returns the label. */
  public String label() {
    return label;
  }

  /** Returns the decoded bytes. */
  public byte[] contents() {
    return contents.clone();
  }

  /** Returns the block as text, with a final line feed. */
  public String encode() {
    return "-----BEGIN %1$s-----%3$s%2$s%3$s-----END %1$s-----%3$s"
        .formatted(label, LINES.encodeToString(contents), "\n");
  }

  /** Names the block without showing its contents. */
  @Override
  public String toString() {
    return label + " block";
  }
}
