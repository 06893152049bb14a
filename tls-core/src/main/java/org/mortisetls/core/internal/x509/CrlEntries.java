package org.mortisetls.core.internal.x509;

import java.math.BigInteger;
import java.util.AbstractSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import javax.security.auth.x500.X500Principal;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.DerReader;

/** The entries of a CRL, left in their encoding, with an index of four bytes for each. */
final class CrlEntries extends AbstractSet<CrlEntry> {
  private final byte[] encoded;
  private final X500Principal crlIssuer;

  /** Where the entries start, in order of the hash codes of their serial numbers. */
  private final int[] bySerialNumber;

  /** Where those start that name an issuer, for themselves and those after (section 5.3.3). */
  private final int[] issuerChanges;

  private Set<String> unknownCritical = Set.of();

  /** Checks and indexes the entries that lie from {@code start} up to {@code end}. */
  CrlEntries(byte[] encoded, int start, int end, X500Principal crlIssuer) throws CryptoException {
    this.encoded = encoded;
    this.crlIssuer = crlIssuer;
    LongStream.Builder hashesAndOffsets = LongStream.builder();
    IntStream.Builder changes = IntStream.builder();
    for (int offset = start; offset < end; offset = endOf(encoded, offset)) {
      CrlEntry entry = new CrlEntry(element(encoded, offset), List.of());
      hashesAndOffsets.add((long) entry.getSerialNumber().hashCode() << Integer.SIZE | offset);
      if (!entry.issuers().isEmpty()) {
        changes.add(offset);
      }
      if (entry.hasUnsupportedCriticalExtension()) {
        unknownCritical = entry.oids(true);
      }
    }
    bySerialNumber = hashesAndOffsets.build().sorted().mapToInt(both -> (int) both).toArray();
    issuerChanges = changes.build().toArray();
  }

  /** Returns where the contents of an element start. A {@link DerReader} has checked its header. */
  static int contentsOf(byte[] der, int offset) {
    byte first = der[offset + 1];
    return offset + 2 + (first < 0 ? first & 0x7f : 0);
  }

  static int endOf(byte[] der, int offset) {
    int contents = contentsOf(der, offset);
    int length = Math.max(0, der[offset + 1]);
    for (int i = offset + 2; i < contents; i++) {
      length = length << Byte.SIZE | (der[i] & 0xff);
    }
    return contents + length;
  }

  private static byte[] element(byte[] der, int offset) {
    return Arrays.copyOfRange(der, offset, endOf(der, offset));
  }

  /** Returns the critical extensions of an entry that has an unknown one, or else none. */
  Set<String> unknownCritical() {
    return unknownCritical;
  }

  /** Returns every entry for a certificate, as a careless issuer may list it twice. */
  List<CrlEntry> find(X500Principal issuer, BigInteger serialNumber) {
    int hash = serialNumber.hashCode();
    int low = 0;
    for (int high = size(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (serialNumberAt(middle).hashCode() < hash) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    List<CrlEntry> found = new ArrayList<>();
    for (int i = low; i < size() && serialNumberAt(i).hashCode() == hash; i++) {
      CrlEntry entry = entryAt(bySerialNumber[i]);
      if (entry.getSerialNumber().equals(serialNumber)
          && (entry.issuers().isEmpty()
              ? issuer.equals(crlIssuer)
              : entry.issuers().contains(issuer))) {
        found.add(entry);
      }
    }
    return found;
  }

  private BigInteger serialNumberAt(int index) {
    int integer = contentsOf(encoded, bySerialNumber[index]);
    int start = contentsOf(encoded, integer);
    return new BigInteger(encoded, start, endOf(encoded, integer) - start);
  }

  private CrlEntry entryAt(int offset) {
    int found = Arrays.binarySearch(issuerChanges, offset);
    int change = found >= 0 ? found : -found - 2;
    try {
      List<X500Principal> issuers =
          change < 0
              ? List.of()
              : new CrlEntry(element(encoded, issuerChanges[change]), List.of()).issuers();
      return new CrlEntry(element(encoded, offset), issuers);
    } catch (CryptoException e) {
      throw new IllegalStateException("every entry was decoded once already", e);
    }
  }

  @Override
  public Iterator<CrlEntry> iterator() {
    return Arrays.stream(bySerialNumber).sorted().mapToObj(this::entryAt).iterator();
  }

  @Override
  public int size() {
    return bySerialNumber.length;
  }
}
