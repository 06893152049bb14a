package org.mortisetls.core.keys;

import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.error.KeyFileException;
import org.mortisetls.api.key.PrivateKeyHandle;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.core.internal.files.Chains;
import org.mortisetls.core.internal.files.FileCertificate;
import org.mortisetls.core.internal.files.FileItems;
import org.mortisetls.core.internal.x509.Printable;
import org.mortisetls.core.trust.Credential;

/** Reads a certificate file and a key file, finds the key's leaf, and puts the chain in order. */
final class IdentityFiles {
  private final Path certificateFile;
  private final Path keyFile;
  private final char @Nullable [] password;

  IdentityFiles(Path certificateFile, Path keyFile, char @Nullable [] password) {
    this.certificateFile = certificateFile;
    this.keyFile = keyFile;
    this.password = password;
  }

  Identity load(KeyLoader loader) throws KeyFileException {
    // A pipe can be read only once.
    FileItems certificateItems = read(certificateFile);
    FileItems keyItems = keyFile.equals(certificateFile) ? certificateItems : read(keyFile);
    if (certificateItems.hasOnlyPrivateKeys() && keyItems.hasCertificates()) {
      throw new KeyFileException(
          certificateFile,
          "it holds a private key and " + keyFile + " holds certificates; the two are swapped");
    }
    List<FileCertificate> found =
        KeyFiles.about(certificateFile, certificateItems::usableCertificates);
    List<X509Certificate> certificates =
        found.stream().map(FileCertificate::certificate).distinct().toList();
    List<PrivateKeyInfo> keys = KeyFiles.about(keyFile, keyItems::privateKeys);
    try {
      Identity identity =
          keys.size() == 1
              ? pair(certificates, keys.get(0), loader)
              : onlyPair(certificates, keys, keyItems, loader);
      reportStrays(found, identity.credential().chain(), certificateItems);
      return identity;
    } finally {
      keys.forEach(PrivateKeyInfo::wipe);
    }
  }

  private FileItems read(Path file) throws KeyFileException {
    return KeyFiles.about(file, () -> FileItems.read(file, password));
  }

  /** Among several keys, the certificates must single one out. */
  private Identity onlyPair(
      List<X509Certificate> certificates,
      List<PrivateKeyInfo> keys,
      FileItems keyItems,
      KeyLoader loader)
      throws KeyFileException {
    List<Identity> pairs = new ArrayList<>();
    List<String> refusals = new ArrayList<>();
    for (PrivateKeyInfo key : keys) {
      try {
        pairs.add(pair(certificates, key, loader));
      } catch (KeyFileException e) {
        refusals.add(e.detail());
      }
    }
    if (pairs.isEmpty()) {
      throw new KeyFileException(
          keyFile,
          "none of its %d private keys serves: %s"
              .formatted(
                  keys.size(), refusals.stream().distinct().limit(5).collect(joining("; "))));
    }
    if (pairs.size() > 1) {
      throw KeyFiles.about(keyFile, keyItems::severalKeys).about(keyFile);
    }
    refusals.stream().distinct().forEach(keyItems::leaveOut);
    return pairs.get(0);
  }

  private Identity pair(List<X509Certificate> certificates, PrivateKeyInfo key, KeyLoader loader)
      throws KeyFileException {
    StringJoiner tried = new StringJoiner(" or the ");
    KeyFileException unusable = null;
    // An issuer is no leaf, so that a CA's key given by mistake is not put to use.
    for (X509Certificate leaf : Chains.leaves(certificates)) {
      Credential credential;
      try {
        credential =
            KeyFiles.credentialOf(certificateFile, Chains.from(List.of(leaf), certificates));
      } catch (KeyFileException e) {
        unusable = e; // It may be a stray, which must not keep the key from its own leaf.
        continue;
      }
      Optional<PrivateKeyHandle> handle = load(credential, key, loader);
      if (handle.isPresent()) {
        return Identity.of(credential, handle.get());
      }
      tried.add(credential.toString());
    }
    throw unusable != null
        ? unusable
        : new KeyFileException(
            keyFile, "the %s does not match the %s in %s".formatted(key, tried, certificateFile));
  }

  private Optional<PrivateKeyHandle> load(
      Credential credential, PrivateKeyInfo key, KeyLoader loader) throws KeyFileException {
    try {
      return credential.publicKey().algorithm().equals(key.algorithm())
          ? loader.load(credential, key)
          : Optional.empty();
    } catch (CryptoException e) {
      throw new KeyFileException(keyFile, "the " + key + " cannot be used: " + e.getMessage(), e);
    }
  }

  /** What the file marks as trusted is there to be a root, and so is not missed. */
  private static void reportStrays(
      List<FileCertificate> found, List<X509Certificate> chain, FileItems items) {
    for (FileCertificate each : found) {
      if (each.role() != FileCertificate.Role.MARKED && !chain.contains(each.certificate())) {
        items.leaveOut(
            Printable.name(each.certificate()) + " is not in the key's chain, and is not sent");
      }
    }
  }
}
