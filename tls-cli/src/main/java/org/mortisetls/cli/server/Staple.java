package org.mortisetls.cli.server;

import java.io.IOException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.bouncycastle.asn1.ASN1Primitive;
import org.bouncycastle.asn1.ocsp.OCSPResponse;
import org.bouncycastle.cert.ocsp.BasicOCSPResp;
import org.bouncycastle.cert.ocsp.CertificateID;
import org.bouncycastle.cert.ocsp.OCSPException;
import org.bouncycastle.cert.ocsp.OCSPResp;
import org.bouncycastle.cert.ocsp.SingleResp;
import org.mortisetls.api.error.KeyFileException;
import org.mortisetls.cli.io.BinaryFile;
import org.mortisetls.core.keys.Identity;

/** An OCSP response from a file. Whether to believe it is for clients to judge. */
final class Staple {
  private final Path file;
  private final byte[] encoded;
  private final List<CertificateID> subjects;

  private Staple(Path file, byte[] encoded, BasicOCSPResp response) {
    this.file = file;
    this.encoded = encoded;
    this.subjects = Stream.of(response.getResponses()).map(SingleResp::getCertID).toList();
  }

  static Staple read(Path file) throws KeyFileException {
    return BinaryFile.read(file, bytes -> parse(file, bytes))
        .orElseThrow(
            () ->
                new KeyFileException(
                    file,
                    "it is not a successful OCSP response; fetch one with 'openssl ocsp -respout'"));
  }

  private static Optional<Staple> parse(Path file, byte[] bytes) {
    try {
      OCSPResp response =
          new OCSPResp(OCSPResponse.getInstance(ASN1Primitive.fromByteArray(bytes)));
      return response.getResponseObject() instanceof BasicOCSPResp basic
          ? Optional.of(new Staple(file, bytes, basic))
          : Optional.empty();
    } catch (IOException | OCSPException | RuntimeException malformed) {
      // Bouncy Castle reports a wrong structure with unchecked exceptions of several kinds.
      return Optional.empty();
    }
  }

  void requireAboutOneOf(List<Identity> identities) throws KeyFileException {
    if (identities.stream().noneMatch(this::isAbout)) {
      throw new KeyFileException(
          file,
          "the OCSP response is about none of the --certs; fetch one for the current certificate");
    }
  }

  /** Returns the identity, with this response if it is about its leaf. */
  Identity attachTo(Identity identity) {
    return isAbout(identity) ? identity.withOcspResponse(encoded) : identity;
  }

  private boolean isAbout(Identity identity) {
    return identity.credential().chain().stream()
        .limit(1)
        .anyMatch(leaf -> subjects.stream().anyMatch(subject -> names(subject, leaf)));
  }

  /** A serial number is unique only under its issuer (RFC 6960 section 4.1.1). */
  private static boolean names(CertificateID subject, X509Certificate leaf) {
    try {
      MessageDigest hash = MessageDigest.getInstance(subject.getHashAlgOID().getId());
      return subject.getSerialNumber().equals(leaf.getSerialNumber())
          && Arrays.equals(
              subject.getIssuerNameHash(), hash.digest(leaf.getIssuerX500Principal().getEncoded()));
    } catch (NoSuchAlgorithmException unknownHash) {
      return false;
    }
  }
}
