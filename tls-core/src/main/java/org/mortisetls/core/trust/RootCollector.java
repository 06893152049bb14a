package org.mortisetls.core.trust;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.System.Logger.Level;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.core.internal.files.FileCertificate;
import org.mortisetls.core.internal.files.FileItems;
import org.mortisetls.core.internal.files.TrustSettings;
import org.mortisetls.core.internal.files.UnusableFileException;
import org.mortisetls.core.internal.x509.Certificates;
import org.mortisetls.core.internal.x509.Printable;

/**
 * Gathers roots, and logs what it skips. In stores that nobody vouches for, that includes what is
 * unreadable.
 */
final class RootCollector {
  private static final System.Logger LOG = System.getLogger(TrustRoots.class.getName());

  private final Map<X509Certificate, TrustSettings> found = new LinkedHashMap<>();
  private final Set<Path> seen = new HashSet<>();
  private final List<String> sources = new ArrayList<>();
  private final char @Nullable [] password;

  RootCollector() {
    this(null);
  }

  RootCollector(char @Nullable [] password) {
    this.password = password;
  }

  /** Opens a key store. */
  interface StoreOpener {
    KeyStore open() throws GeneralSecurityException, IOException;
  }

  /** Reads a file that the user named, in which nothing may be damaged. */
  TrustRoots readWhole(Path file) throws UnusableFileException {
    sources.add(file.toString());
    List<String> skipped = new ArrayList<>();
    add(FileItems.read(file, password).roots(skipped::add));
    TrustRoots roots =
        roots()
            .orElseThrow(
                () ->
                    new UnusableFileException(
                        "it holds no root: "
                            + String.join("; ", skipped.stream().limit(3).toList())));
    skipped.forEach(why -> skip(file, why));
    return roots;
  }

  void addFile(Path file) {
    sources.add(file.toString());
    read(file);
  }

  void addFolder(Path folder, Predicate<String> wanted) {
    sources.add(folder.toString());
    try (Stream<Path> entries = Files.list(folder)) {
      entries
          .filter(entry -> wanted.test(String.valueOf(entry.getFileName())))
          // Dangling links stay in, to be logged; folders and pipes are no certificates.
          .filter(entry -> Files.isRegularFile(entry) || !Files.exists(entry))
          .sorted()
          .forEach(this::read);
    } catch (IOException | UncheckedIOException e) {
      skip(folder, e.toString());
    }
  }

  void addKeyStore(String name, StoreOpener opener) {
    sources.add(name);
    try {
      KeyStore store = opener.open();
      for (String alias : Collections.list(store.aliases())) {
        if (store.isCertificateEntry(alias)
            && store.getEntry(alias, null) instanceof KeyStore.TrustedCertificateEntry entry) {
          addEntry(name, entry);
        }
      }
    } catch (GeneralSecurityException | IOException e) {
      skip(name, e.toString());
    }
  }

  private void addEntry(String store, KeyStore.TrustedCertificateEntry entry) {
    if (!(entry.getTrustedCertificate() instanceof X509Certificate given)) {
      return;
    }
    try {
      X509Certificate certificate = Certificates.adopt(given);
      if (store.equals("KeychainStore") && entry.getAttributes().isEmpty()) {
        // Early JDKs list all that a keychain holds, trusted or not.
        skip(
            store, "this JDK does not tell whether " + Printable.name(certificate) + " is trusted");
        return;
      }
      TrustSettings trust = KeychainSettings.of(certificate, entry.getAttributes());
      if (!trust.allowsTls()) {
        // Every Mac has such entries, so they are no cause for a warning.
        LOG.log(
            Level.DEBUG,
            () -> store + " does not trust " + Printable.name(certificate) + " as a root for TLS");
      }
      found.merge(certificate, trust, TrustSettings::plus);
    } catch (CryptoException e) {
      skip(store, String.valueOf(e.getMessage()));
    }
  }

  Optional<TrustRoots> roots() {
    return found.values().stream().noneMatch(TrustSettings::allowsTls)
        ? Optional.empty()
        : Optional.of(new TrustRoots(found, String.join(", ", sources)));
  }

  private void read(Path file) {
    try {
      if (seen.add(file.toRealPath())) {
        add(FileItems.read(file, password).readableRoots(why -> skip(file, why)));
      }
    } catch (UnusableFileException e) {
      skip(file, String.valueOf(e.getMessage()));
    } catch (IOException e) {
      skip(file, e.toString());
    }
  }

  /** A certificate that a file only carries along has no trust, but may have rejections. */
  private void add(List<FileCertificate> certificates) {
    certificates.forEach(
        each -> found.merge(each.certificate(), each.settings(), TrustSettings::plus));
  }

  private static void skip(Object source, String why) {
    LOG.log(Level.WARNING, () -> "Skipped a trust root in " + source + ": " + why);
  }
}
