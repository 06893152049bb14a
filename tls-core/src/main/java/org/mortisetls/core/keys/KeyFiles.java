package org.mortisetls.core.keys;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.file.Path;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.KeyFileException;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.core.internal.files.FileBytes;
import org.mortisetls.core.internal.files.FileItems;
import org.mortisetls.core.internal.files.Item;
import org.mortisetls.core.internal.files.NewFile;
import org.mortisetls.core.internal.files.PemText;
import org.mortisetls.core.internal.files.UnusableFileException;
import org.mortisetls.core.trust.Credential;

/**
 * Reads and writes key and certificate files. The format is told from the contents, never from the
 * name: PEM, DER or base64; PKCS#8 plain or encrypted, PKCS#1, SEC1, PVK, PKCS#7, PKCS#12, JKS or
 * JCEKS. A file over 64 MiB is refused. What is left out is a warning in this class's {@link
 * System.Logger}.
 */
public final class KeyFiles {
  private KeyFiles() {}

  /**
   * Reads all certificates, of which there must be at least one, in the file's order. A key store
   * gives the chains of its keys first. Only a certificate whose trust settings rule out TLS is
   * left out, so read roots with {@code TrustRoots.load}, which heeds what the file marks as
   * trusted.
   */
  public static List<X509Certificate> readCertificates(Path file) throws KeyFileException {
    return readCertificates(file, null);
  }

  /** As {@link #readCertificates(Path)}, with the password of a key store. */
  public static List<X509Certificate> readCertificates(Path file, char @Nullable [] password)
      throws KeyFileException {
    return about(file, () -> FileItems.read(file, password).certificates());
  }

  /** Reads the file's one private key. */
  public static PrivateKeyInfo readPrivateKey(Path file) throws KeyFileException {
    return readPrivateKey(file, null);
  }

  /** As {@link #readPrivateKey(Path)}. A password that is not needed is ignored. */
  public static PrivateKeyInfo readPrivateKey(Path file, char @Nullable [] password)
      throws KeyFileException {
    return about(file, () -> FileItems.read(file, password).privateKey());
  }

  /** Reads the file's one public key, or else the key of its first certificate. */
  public static PublicKeyInfo readPublicKey(Path file) throws KeyFileException {
    return about(file, () -> FileItems.read(file, null).publicKey());
  }

  /** Reads the file's certificates in their order, or else its one public key as a raw key. */
  public static Credential readCredential(Path file) throws KeyFileException {
    FileItems items = about(file, () -> FileItems.read(file, null));
    return items.hasCertificates()
        ? credentialOf(file, about(file, items::certificates))
        : Credential.ofRawKey(about(file, items::publicKey));
  }

  /** The JDK takes certificates whose keys our stricter parser refuses. */
  static Credential credentialOf(Path file, List<X509Certificate> chain) throws KeyFileException {
    try {
      return Credential.ofChain(chain);
    } catch (IllegalArgumentException e) {
      throw new KeyFileException(file, String.valueOf(e.getMessage()), e);
    }
  }

  /** Reads all certificate revocation lists, of which there must be at least one. */
  public static List<X509CRL> readCrls(Path file) throws KeyFileException {
    return about(file, () -> FileItems.read(file, null).crls());
  }

  /** Reads the PEM blocks of a file; the list is empty if it has none. */
  public static List<PemBlock> readPem(Path file) throws KeyFileException {
    return about(
        file,
        () -> {
          List<PemBlock> blocks = new ArrayList<>();
          for (Item item : PemText.items(FileBytes.read(file))) {
            blocks.add(new PemBlock(item.label(), item.contents()));
          }
          return List.copyOf(blocks);
        });
  }

  /** Decodes a file's text from UTF-8, UTF-16 or UTF-32, without its byte-order mark. */
  public static String decodeText(byte[] contents) {
    return FileBytes.text(contents);
  }

  /** Reads a binary file, such as an OCSP response, that must not be empty. */
  public static byte[] readBytes(Path file) throws KeyFileException {
    return about(file, () -> FileBytes.read(file));
  }

  /** Writes a new file that only its owner can read. An existing file is never replaced. */
  public static void writePrivate(Path file, List<PemBlock> blocks) throws KeyFileException {
    writePrivate(file, encode(blocks));
  }

  /** As {@link #writePrivate(Path, List)}, for a binary file. */
  public static void writePrivate(Path file, byte[] contents) throws KeyFileException {
    try {
      NewFile.write(file, contents);
    } catch (UnusableFileException e) {
      throw e.about(file);
    }
  }

  private static byte[] encode(List<PemBlock> blocks) {
    return blocks.stream().map(PemBlock::encode).collect(Collectors.joining()).getBytes(US_ASCII);
  }

  /** Work on a file whose failure does not name the file yet. */
  interface FileWork<T> {
    T run() throws UnusableFileException;
  }

  static <T> T about(Path file, FileWork<T> work) throws KeyFileException {
    try {
      return work.run();
    } catch (UnusableFileException e) {
      throw e.about(file);
    }
  }
}
