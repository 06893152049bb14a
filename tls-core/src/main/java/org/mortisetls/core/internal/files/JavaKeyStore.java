package org.mortisetls.core.internal.files;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.KeyStoreException;
import java.security.NoSuchAlgorithmException;
import java.security.UnrecoverableKeyException;
import java.security.cert.Certificate;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.KeyFileException.Kind;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.core.internal.files.FileCertificate.Role;
import org.mortisetls.core.internal.x509.Certificates;

/** A JKS or JCEKS file, opened by the JDK. */
public final class JavaKeyStore implements Container {
  private static final char[] EMPTY = new char[0];

  private final Item item;
  private final KeyStore store;
  private final char @Nullable [] password;

  /** Whether the store passed its integrity check. */
  private final boolean verified;

  private JavaKeyStore(Item item, KeyStore store, char @Nullable [] password, boolean verified) {
    this.item = item;
    this.store = store;
    this.password = password;
    this.verified = verified;
  }

  /** A password that is not the store's may still be that of its key, so it is judged later. */
  static JavaKeyStore open(Item item, char @Nullable [] password) throws UnusableFileException {
    for (char[] candidate : password == null ? List.of(EMPTY) : List.of(password, EMPTY)) {
      Optional<KeyStore> verified = load(item, candidate);
      if (verified.isPresent()) {
        return new JavaKeyStore(item, verified.get(), password, true);
      }
    }
    return new JavaKeyStore(item, load(item, null).orElseThrow(), password, false);
  }

  private static Optional<KeyStore> load(Item item, char @Nullable [] password)
      throws UnusableFileException {
    String type = item.label();
    try {
      KeyStore store =
          KeyStore.getInstance(
              type,
              type.equals(Item.JKS)
                  ? JdkProviders.sun("KeyStore", type)
                  : JdkProviders.sunJce("KeyStore", type));
      store.load(new ByteArrayInputStream(item.contents()), password);
      return Optional.of(store);
    } catch (IOException | GeneralSecurityException | RuntimeException e) {
      if (password != null && e.getCause() instanceof UnrecoverableKeyException) {
        return Optional.empty();
      }
      throw item.damaged(e);
    }
  }

  /** Returns the certificates that stand alone, which are the ones that a store trusts. */
  public static List<X509Certificate> trustedEntries(KeyStore store) throws KeyStoreException {
    List<X509Certificate> trusted = new ArrayList<>();
    for (String alias : aliases(store, KeyStore.TrustedCertificateEntry.class)) {
      if (store.getCertificate(alias) instanceof X509Certificate certificate) {
        trusted.add(certificate);
      }
    }
    return trusted;
  }

  /** Without a password the store is read unchecked, as the JDK reads its {@code cacerts}. */
  @Override
  public List<FileCertificate> certificates() throws UnusableFileException {
    if (password != null && !verified) {
      throw new Passwords(password).refusedByStore();
    }
    // One certificate may stand in several entries. It counts with the most trust that any gives.
    Map<X509Certificate, Role> roles = new LinkedHashMap<>();
    try {
      for (String alias : aliases(store, KeyStore.PrivateKeyEntry.class)) {
        Certificate[] chain = store.getCertificateChain(alias);
        for (int i = 0; i < chain.length; i++) {
          if (i == 0) {
            roles.put(reparse(chain[i]), Role.OWN);
          } else {
            roles.putIfAbsent(reparse(chain[i]), Role.CARRIED);
          }
        }
      }
      for (X509Certificate trusted : trustedEntries(store)) {
        roles.put(reparse(trusted), Role.MARKED);
      }
    } catch (GeneralSecurityException | RuntimeException e) {
      throw item.damaged(e);
    }
    return roles.entrySet().stream()
        .map(each -> new FileCertificate(each.getKey(), each.getValue()))
        .toList();
  }

  /** The JDK has the first installed provider parse a store's certificates. */
  private static X509Certificate reparse(Certificate certificate) throws GeneralSecurityException {
    return Certificates.parse(certificate.getEncoded());
  }

  @Override
  public List<Key> keys() throws UnusableFileException {
    return entries(KeyStore.PrivateKeyEntry.class).stream()
        .map(alias -> new Key(alias, () -> decode(alias)))
        .toList();
  }

  private PrivateKeyInfo decode(String alias) throws UnusableFileException {
    for (char[] candidate : List.of(Objects.requireNonNullElse(password, EMPTY), EMPTY)) {
      try {
        return PrivateKeys.plain(store.getKey(alias, candidate).getEncoded());
      } catch (UnrecoverableKeyException wrongPassword) {
        // The next candidate may fit.
      } catch (NoSuchAlgorithmException e) {
        throw new UnusableFileException(
            "this JDK cannot take a key of that kind out of %s (%s); convert the store to PKCS#12"
                .formatted(item.label(), e.getMessage()),
            e);
      } catch (GeneralSecurityException | RuntimeException e) {
        throw item.damaged(e);
      }
    }
    throw password == null || !verified
        ? new Passwords(password).refusedByStore()
        : new UnusableFileException(
            Kind.PASSWORD_WRONG,
            "the key has another password than the store; give the key's, with the certificates"
                + " in a file of their own, or change it with `keytool -keypasswd`",
            null);
  }

  @Override
  public List<Item> crls() {
    return List.of();
  }

  @Override
  public List<String> others() throws UnusableFileException {
    return entries(KeyStore.SecretKeyEntry.class).stream().map(alias -> "a secret key").toList();
  }

  private List<String> entries(Class<? extends KeyStore.Entry> kind) throws UnusableFileException {
    try {
      return aliases(store, kind);
    } catch (KeyStoreException | RuntimeException e) {
      throw item.damaged(e);
    }
  }

  private static List<String> aliases(KeyStore store, Class<? extends KeyStore.Entry> kind)
      throws KeyStoreException {
    List<String> aliases = new ArrayList<>();
    for (String alias : Collections.list(store.aliases())) {
      if (store.entryInstanceOf(alias, kind)) {
        aliases.add(alias);
      }
    }
    return aliases;
  }
}
