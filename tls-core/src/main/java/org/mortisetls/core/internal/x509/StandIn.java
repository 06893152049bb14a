package org.mortisetls.core.internal.x509;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.security.auth.x500.X500Principal;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.DerReader;
import org.mortisetls.api.internal.DerTag;
import org.mortisetls.api.internal.DerWriter;

/**
 * A certificate with a field changed, to show to the JDK where it would misjudge the real one. The
 * signature no longer fits, and is never checked on a stand-in.
 */
final class StandIn {
  private static final byte[] EMPTY_NAME = DerWriter.sequence();

  /** RFC 5280 section 4.1: the serial number, signature, issuer and validity come before it. */
  private static final int SUBJECT = 4;

  private static final int KEY = 5;
  private static final String UNASSIGNED_ALGORITHM = "2.999";

  private final byte[] version;
  private final List<byte[]> fields = new ArrayList<>();
  private final List<EncodedExtension> extensions = new ArrayList<>();
  private final byte[] algorithm;
  private final byte[] signature;

  StandIn(byte[] certificate) throws CryptoException {
    DerReader envelope = DerReader.only(DerTag.SEQUENCE, certificate);
    DerReader signed = envelope.enter(DerTag.SEQUENCE);
    version = signed.nextIs(DerTag.explicit(0)) ? signed.element() : new byte[0];
    while (fields.size() <= KEY || (signed.hasMore() && !signed.nextIs(DerTag.explicit(3)))) {
      fields.add(signed.element());
    }
    if (signed.hasMore()) {
      extensions.addAll(EncodedExtension.readAll(signed.enter(DerTag.explicit(3))));
    }
    signed.end();
    algorithm = envelope.element();
    signature = envelope.element();
  }

  /** Hides the key behind an algorithm that no JCA provider knows, so that none is asked. */
  StandIn withOpaqueKey() {
    byte[] identifier = DerWriter.sequence(DerWriter.oid(UNASSIGNED_ALGORITHM));
    fields.set(KEY, DerWriter.sequence(identifier, DerWriter.bitString(fields.get(KEY))));
    return this;
  }

  /** RFC 5280 section 4.2.1.6 asks this of a CA when the subject is empty. */
  StandIn withCriticalNamesIfNoSubject() {
    if (Arrays.equals(fields.get(SUBJECT), EMPTY_NAME)) {
      extensions.replaceAll(
          each ->
              each.oid().equals(SubjectNames.SUBJECT_ALT_NAME)
                  ? new EncodedExtension(each.oid(), true, each.value())
                  : each);
    }
    return this;
  }

  /** Drops every extension, and takes a subject that the JDK cannot mistake for a root's. */
  StandIn asBareLeaf() {
    fields.set(SUBJECT, new X500Principal("CN=Mortise stand-in").getEncoded());
    extensions.clear();
    return this;
  }

  StandIn without(String oid) {
    extensions.removeIf(each -> each.oid().equals(oid));
    return this;
  }

  byte[] encode() {
    List<byte[]> signed = new ArrayList<>(List.of(version));
    signed.addAll(fields);
    if (!extensions.isEmpty()) {
      byte[][] each = extensions.stream().map(EncodedExtension::encode).toArray(byte[][]::new);
      signed.add(DerWriter.element(DerTag.explicit(3), DerWriter.sequence(each)));
    }
    return DerWriter.sequence(
        DerWriter.sequence(signed.toArray(byte[][]::new)), algorithm, signature);
  }
}
