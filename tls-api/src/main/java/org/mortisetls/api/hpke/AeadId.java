package org.mortisetls.api.hpke;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.AeadAlgorithm;
import org.mortisetls.api.CodePoint;

/** An HPKE cipher, or the lack of one (RFC 9180 section 7.3). */
public final class AeadId extends CodePoint {
  public static final AeadId AES_128_GCM = of(0x0001, AeadAlgorithm.AES_128_GCM);
  public static final AeadId AES_256_GCM = of(0x0002, AeadAlgorithm.AES_256_GCM);
  public static final AeadId CHACHA20_POLY1305 = of(0x0003, AeadAlgorithm.CHACHA20_POLY1305);

  /** Contexts of such a suite export secrets, and neither seal nor open. */
  public static final AeadId EXPORT_ONLY = new AeadId(0xffff, "export-only", null);

  private final @Nullable AeadAlgorithm cipher;

  private AeadId(int code, String name, @Nullable AeadAlgorithm cipher) {
    super(code, name);
    this.cipher = cipher;
  }

  /** Defines an id for a cipher. */
  public static AeadId of(int code, AeadAlgorithm cipher) {
    return new AeadId(code, cipher.name(), cipher);
  }

  /** Returns the ids named here. The list may change between versions. */
  public static List<AeadId> standard() {
    return List.of(AES_128_GCM, AES_256_GCM, CHACHA20_POLY1305, EXPORT_ONLY);
  }

  /** Returns the cipher, unless this is {@link #EXPORT_ONLY}. */
  public Optional<AeadAlgorithm> cipher() {
    return Optional.ofNullable(cipher);
  }

  /** Returns the bytes that sealing adds. */
  public int tagLength() {
    return cipher == null ? 0 : cipher.tagLength();
  }
}
