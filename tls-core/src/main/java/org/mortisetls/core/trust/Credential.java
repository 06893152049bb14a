package org.mortisetls.core.trust;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.error.CertificateProblem;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.core.internal.x509.Certificates;
import org.mortisetls.core.internal.x509.KeyForms;
import org.mortisetls.core.internal.x509.OcspCheck;
import org.mortisetls.core.internal.x509.Printable;
import org.mortisetls.core.internal.x509.SignedData;

/**
 * What one side shows: a certificate chain or a raw public key, and what is stapled to it.
 * Immutable. Holding one says nothing of whether it is trusted.
 */
public final class Credential {
  private final PublicKeyInfo publicKey;
  private final List<X509Certificate> chain;
  private final byte @Nullable [] ocspResponse;
  private final byte @Nullable [] sctList;
  private volatile @Nullable List<SignatureScheme> chainSchemes;

  private Credential(
      PublicKeyInfo publicKey,
      List<X509Certificate> chain,
      byte @Nullable [] ocspResponse,
      byte @Nullable [] sctList) {
    this.publicKey = publicKey;
    this.chain = List.copyOf(chain);
    this.ocspResponse = ocspResponse;
    this.sctList = sctList;
  }

  /**
   * Wraps a chain whose first certificate is the leaf. Only the encodings are taken from the
   * objects, so it does not matter which JCA provider made them.
   *
   * @throws IllegalArgumentException if the chain is empty, a certificate does not parse, or the
   *     leaf's key is in a form that TLS does not use
   */
  public static Credential ofChain(List<X509Certificate> chain) {
    try {
      List<X509Certificate> adopted = new ArrayList<>(chain.size());
      for (X509Certificate certificate : chain) {
        adopted.add(Certificates.adopt(certificate));
      }
      return ofParsed(adopted, null);
    } catch (CryptoException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  /** The chain's {@code der}, if it is at hand, saves encoding the leaf again. */
  private static Credential ofParsed(List<X509Certificate> chain, @Nullable List<byte[]> der)
      throws CryptoException {
    if (chain.isEmpty()) {
      throw new CryptoException("a chain needs at least one certificate");
    }
    PublicKeyInfo key;
    try {
      key = Certificates.publicKey(der == null ? Certificates.encoded(chain.get(0)) : der.get(0));
    } catch (CryptoException e) {
      throw new CryptoException("the leaf's key does not parse: " + e.getMessage(), e);
    }
    KeyForms.requireUsual(key);
    return new Credential(key, chain, null, null);
  }

  /**
   * Parses the certificates that a peer sent, each exactly one DER element.
   *
   * @throws TlsException with {@link CertificateProblem#MALFORMED_CERTIFICATE}
   */
  public static Credential parseChain(List<byte[]> der) throws TlsException {
    List<X509Certificate> chain = new ArrayList<>(der.size());
    try {
      for (byte[] certificate : der) {
        chain.add(Certificates.parse(certificate));
      }
      return ofParsed(chain, der);
    } catch (CryptoException e) {
      throw new TlsException(
          CertificateProblem.MALFORMED_CERTIFICATE,
          Printable.text(String.valueOf(e.getMessage())),
          e);
    }
  }

  /** Wraps a raw public key (RFC 7250). */
  public static Credential ofRawKey(PublicKeyInfo key) {
    return new Credential(requireNonNull(key), List.of(), null, null);
  }

  /** Returns a copy with a DER OCSPResponse stapled to the leaf. */
  public Credential withOcspResponse(byte[] response) {
    if (response.length == 0) {
      throw new IllegalArgumentException("an OCSP response cannot be empty");
    }
    return new Credential(publicKey, chain, response.clone(), sctList);
  }

  /**
   * Returns a copy with a serialized SignedCertificateTimestampList (RFC 6962 section 3.3).
   *
   * @throws IllegalArgumentException if it is not one, as every peer that asks would refuse it
   */
  public Credential withSctList(byte[] list) {
    byte[] copy = list.clone();
    ByteBuffer in = ByteBuffer.wrap(copy);
    boolean sound = vectorLength(in) == in.remaining();
    while (sound && in.hasRemaining()) {
      int length = vectorLength(in);
      sound = length > 0;
      in.position(in.position() + Math.max(0, length));
    }
    if (!sound) {
      throw new IllegalArgumentException("the SCT list is empty, or its lengths do not add up");
    }
    return new Credential(publicKey, chain, ocspResponse, copy);
  }

  /** Reads the length of a vector, or returns -1 if the vector is empty or cut short. */
  private static int vectorLength(ByteBuffer in) {
    int length = in.remaining() < Short.BYTES ? 0 : Short.toUnsignedInt(in.getShort());
    return length > 0 && length <= in.remaining() ? length : -1;
  }

  /** Returns whether this is a chain or a raw key. */
  public CertificateType type() {
    return chain.isEmpty() ? CertificateType.RAW_PUBLIC_KEY : CertificateType.X509;
  }

  /** Returns the leaf's key, or the raw key. */
  public PublicKeyInfo publicKey() {
    return publicKey;
  }

  /** Returns the certificates in the order given, leaf first; empty for a raw key. */
  public List<X509Certificate> chain() {
    return chain;
  }

  /** Returns each certificate in DER, or the one SubjectPublicKeyInfo of a raw key. */
  public List<byte[]> encoded() {
    return chain.isEmpty()
        ? List.of(publicKey.encoded())
        : chain.stream().map(Certificates::encoded).toList();
  }

  /** Returns the stapled OCSP response. */
  public Optional<byte[]> ocspResponse() {
    return Optional.ofNullable(ocspResponse).map(byte[]::clone);
  }

  /**
   * Returns the earliest {@code nextUpdate} in the stapled OCSP response, if it parses and has one.
   * The response is not authenticated here. A verifier that has other code judge the response can
   * give this time to {@link PeerClaim#limitVerdict}.
   */
  public Optional<Instant> ocspNextUpdate() {
    try {
      return ocspResponse == null ? Optional.empty() : OcspCheck.nextUpdate(ocspResponse);
    } catch (CryptoException malformed) {
      return Optional.empty();
    }
  }

  /** Returns the stapled certificate timestamps. The core does not verify them. */
  public Optional<byte[]> sctList() {
    return Optional.ofNullable(sctList).map(byte[]::clone);
  }

  /**
   * Returns the known schemes that sign the certificates. Self-signed ones are left out, as nobody
   * checks their signatures (RFC 8446 section 4.4.2.2).
   */
  public List<SignatureScheme> chainSchemes() {
    List<SignatureScheme> schemes = chainSchemes;
    if (schemes == null) {
      schemes =
          chain.stream()
              .filter(certificate -> !Certificates.isSelfIssued(certificate))
              .flatMap(certificate -> schemeOf(certificate).stream())
              .distinct()
              .toList();
      chainSchemes = schemes;
    }
    return schemes;
  }

  private Optional<SignatureScheme> schemeOf(X509Certificate certificate) {
    try {
      KeyAlgorithm signer = null;
      for (X509Certificate issuer : chain) {
        if (Certificates.namesAsIssuer(certificate, issuer)) {
          signer = Certificates.publicKey(issuer).algorithm();
        }
      }
      return SignedData.parse(Certificates.encoded(certificate)).scheme(signer);
    } catch (CryptoException unknown) {
      return Optional.empty();
    }
  }

  /**
   * Compares the key, the chain and what is stapled, as a verifier's answer depends on all of them.
   * To recognise a peer whose staples change, compare {@link #publicKey()} or {@link #chain()}.
   */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Credential that
        && publicKey.equals(that.publicKey)
        && chain.equals(that.chain)
        && Arrays.equals(ocspResponse, that.ocspResponse)
        && Arrays.equals(sctList, that.sctList);
  }

  @Override
  public int hashCode() {
    return 31 * (chain.isEmpty() ? publicKey : chain).hashCode() + Arrays.hashCode(ocspResponse);
  }

  @Override
  public String toString() {
    return chain.isEmpty()
        ? "raw " + publicKey
        : publicKey.algorithm() + " certificate " + Printable.name(chain.get(0));
  }
}
