package org.mortisetls.core.internal.files;

import java.util.List;
import org.mortisetls.api.key.PrivateKeyInfo;

/** An item that holds others: a key store or a PKCS#7 bundle. */
interface Container {
  /** A private key that is decrypted only when it is asked for. */
  record Key(String alias, Decoder decoder) {}

  /** Yields a private key. */
  interface Decoder {
    PrivateKeyInfo decode() throws UnusableFileException;
  }

  /** Returns the chains of the keys, each from its leaf up, and then the other certificates. */
  List<FileCertificate> certificates() throws UnusableFileException;

  List<Key> keys() throws UnusableFileException;

  List<Item> crls();

  /** Describes what else it holds. */
  List<String> others() throws UnusableFileException;
}
