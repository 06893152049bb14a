package org.mortisetls.core.internal.tls12;

import java.nio.ByteBuffer;
import org.mortisetls.api.AeadAlgorithm;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.internal.record.RecordCipher;
import org.mortisetls.core.internal.record.Records;
import org.mortisetls.core.internal.schedule.Suite;

/**
 * TLS 1.2 record protection. AES-GCM sends the end of its nonce in each record (RFC 5288 section
 * 3), and ChaCha20-Poly1305 sends none (RFC 7905 section 2).
 */
final class Tls12Cipher extends RecordCipher {
  private final ByteBuffer aad = ByteBuffer.allocate(Long.BYTES + Records.HEADER_LENGTH);
  private final int explicitLength;

  Tls12Cipher(Suite suite, Secret key, Secret iv) {
    super(suite, key, iv);
    explicitLength = suite.id().aead().nonceLength() - fixedIvLength(suite);
  }

  static int fixedIvLength(Suite suite) {
    return suite.id().aead().equals(AeadAlgorithm.CHACHA20_POLY1305)
        ? suite.id().aead().nonceLength()
        : 4;
  }

  @Override
  protected int explicitNonceLength() {
    return explicitLength;
  }

  @Override
  protected void seal(int type, ByteBuffer record, int offset, int plaintextLength) {
    Records.putHeader(record, offset, type, Records.VERSION, plaintextLength + expansion());
    computeNonce();
    int body = offset + Records.HEADER_LENGTH;
    record.put(body, nonce, nonce.length - explicitLength, explicitLength);
    aead.seal(
        nonce,
        aad(type, plaintextLength),
        record,
        body + explicitLength,
        plaintextLength,
        record,
        body + explicitLength);
  }

  @Override
  protected void open(ByteBuffer record, int offset, int bodyLength, ByteBuffer out, int outOffset)
      throws CryptoException {
    computeNonce();
    int body = offset + Records.HEADER_LENGTH;
    record.get(body, nonce, nonce.length - explicitLength, explicitLength);
    aead.open(
        nonce,
        aad(record.get(offset), bodyLength - expansion()),
        record,
        body + explicitLength,
        bodyLength - explicitLength,
        out,
        outOffset);
  }

  /** RFC 5246 section 6.2.3.3. */
  private byte[] aad(int type, int plaintextLength) {
    Records.putHeader(
        aad.putLong(0, sequence()), Long.BYTES, type, Records.VERSION, plaintextLength);
    return aad.array();
  }
}
