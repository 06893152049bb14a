package org.mortisetls.platform.ct;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.DerReader;
import org.mortisetls.api.internal.DerTag;
import org.mortisetls.api.internal.DerWriter;
import org.mortisetls.api.internal.JdkHash;

/** Takes SCT lists, and the entries that they sign, out of DER (RFC 6962 sections 3.2 and 3.3). */
final class SctCarriers {
  private static final String IN_CERTIFICATE = "1.3.6.1.4.1.11129.2.4.2";
  private static final String IN_OCSP = "1.3.6.1.4.1.11129.2.4.5";
  private static final String BASIC_RESPONSE = "1.3.6.1.5.5.7.48.1.1";
  private static final short X509_ENTRY = 0;
  private static final short PRECERT_ENTRY = 1;

  /** RFC 5280 section 4.1: the serial number, signature, issuer, validity and subject. */
  private static final int FIELDS_BEFORE_KEY = 5;

  private SctCarriers() {}

  /** Returns the list that is embedded in a certificate, if there is one. */
  static List<byte[]> inCertificate(X509Certificate leaf) throws CryptoException {
    byte[] value = leaf.getExtensionValue(IN_CERTIFICATE);
    return value == null ? List.of() : List.of(octets(octets(value)));
  }

  /**
   * Returns the lists in a response's answers about {@code leaf} (RFC 6960 section 4.2.1). Who
   * signed the response does not matter, as a log signs each SCT for one certificate.
   */
  static List<byte[]> inOcspResponse(byte[] der, X509Certificate leaf) throws CryptoException {
    DerReader response = DerReader.only(DerTag.SEQUENCE, der);
    response.enter(DerTag.ENUMERATED);
    if (!response.hasMore()) {
      return List.of(); // The responder reports a failure.
    }
    DerReader typed = response.enter(DerTag.explicit(0)).enter(DerTag.SEQUENCE);
    if (!typed.oid().equals(BASIC_RESPONSE)) {
      throw new CryptoException("it is not a basic response");
    }
    DerReader data =
        DerReader.only(DerTag.SEQUENCE, typed.contents(DerTag.OCTET_STRING)).enter(DerTag.SEQUENCE);
    while (!data.nextIs(DerTag.SEQUENCE)) {
      data.skip(); // version, responderID and producedAt
    }
    List<byte[]> lists = new ArrayList<>();
    for (DerReader answers = data.enter(DerTag.SEQUENCE); answers.hasMore(); ) {
      DerReader answer = answers.enter(DerTag.SEQUENCE);
      DerReader id = answer.enter(DerTag.SEQUENCE);
      skip(id, 3); // hashAlgorithm, issuerNameHash and issuerKeyHash
      skip(answer, 2); // certStatus and thisUpdate
      if (answer.nextIs(DerTag.explicit(0))) {
        answer.skip(); // nextUpdate
      }
      if (id.integer().equals(leaf.getSerialNumber()) && answer.hasMore()) {
        lists.addAll(inExtensions(answer.enter(DerTag.explicit(1)).enter(DerTag.SEQUENCE)));
      }
    }
    return lists;
  }

  private static List<byte[]> inExtensions(DerReader extensions) throws CryptoException {
    List<byte[]> lists = new ArrayList<>();
    while (extensions.hasMore()) {
      DerReader extension = extensions.enter(DerTag.SEQUENCE);
      if (extension.oid().equals(IN_OCSP)) {
        skip(extension, extension.nextIs(DerTag.BOOLEAN) ? 1 : 0);
        lists.add(octets(extension.contents(DerTag.OCTET_STRING)));
      }
    }
    return lists;
  }

  /** Returns the entry that an SCT signs when it comes beside the certificate. */
  static byte[] certificateEntry(byte[] leaf) {
    return entry(X509_ENTRY, new byte[0], leaf);
  }

  /** Returns the entry that an embedded SCT signs: the certificate as it was without the SCTs. */
  static byte[] precertificateEntry(byte[] leaf, byte[] issuer) throws CryptoException {
    ByteArrayOutputStream kept = new ByteArrayOutputStream();
    for (DerReader fields = signedFields(leaf); fields.hasMore(); ) {
      kept.writeBytes(
          fields.nextIs(DerTag.explicit(3))
              ? withoutScts(fields.enter(DerTag.explicit(3)).enter(DerTag.SEQUENCE))
              : fields.element());
    }
    DerReader fields = signedFields(issuer);
    skip(fields, FIELDS_BEFORE_KEY + (fields.nextIs(DerTag.explicit(0)) ? 1 : 0));
    return entry(
        PRECERT_ENTRY, JdkHash.sha256(fields.element()), DerWriter.sequence(kept.toByteArray()));
  }

  private static byte[] withoutScts(DerReader extensions) throws CryptoException {
    ByteArrayOutputStream kept = new ByteArrayOutputStream();
    while (extensions.hasMore()) {
      byte[] extension = extensions.element();
      if (!DerReader.only(DerTag.SEQUENCE, extension).oid().equals(IN_CERTIFICATE)) {
        kept.writeBytes(extension);
      }
    }
    return kept.size() == 0
        ? new byte[0]
        : DerWriter.element(DerTag.explicit(3), DerWriter.sequence(kept.toByteArray()));
  }

  private static byte[] entry(short type, byte[] issuerKeyHash, byte[] body) {
    return ByteBuffer.allocate(Short.BYTES + issuerKeyHash.length + 3 + body.length)
        .putShort(type)
        .put(issuerKeyHash)
        .put((byte) (body.length >>> 16))
        .putShort((short) body.length)
        .put(body)
        .array();
  }

  private static DerReader signedFields(byte[] certificate) throws CryptoException {
    return DerReader.only(DerTag.SEQUENCE, certificate).enter(DerTag.SEQUENCE);
  }

  private static byte[] octets(byte[] der) throws CryptoException {
    DerReader reader = new DerReader(der);
    byte[] contents = reader.contents(DerTag.OCTET_STRING);
    reader.end();
    return contents;
  }

  private static void skip(DerReader reader, int count) throws CryptoException {
    for (int i = 0; i < count; i++) {
      reader.skip();
    }
  }
}
