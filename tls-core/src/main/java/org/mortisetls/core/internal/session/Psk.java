package org.mortisetls.core.internal.session;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.HashAlgorithm;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.HashFunction;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.internal.schedule.Suite;
import org.mortisetls.core.internal.spi.WireReader;
import org.mortisetls.core.internal.spi.WireWriter;
import org.mortisetls.core.session.ExternalPsk;

/**
 * A pre-shared key as it appears in a handshake. Exactly one of {@code session} and {@code
 * external} says where it came from.
 */
@SuppressWarnings("ArrayRecordComponent")
public record Psk(
    byte[] identity,
    Secret key,
    HashAlgorithm hash,
    String binderLabel,
    @Nullable Session session,
    @Nullable ExternalPsk external) {
  /** The TLS KDF identifiers of RFC 9258 section 10, which count from one. */
  private static final List<HashAlgorithm> TARGET_KDFS =
      List.of(HashAlgorithm.SHA_256, HashAlgorithm.SHA_384);

  public static Psk resuming(byte[] ticket, Session session, HashAlgorithm hash) {
    return new Psk(ticket, session.secret(), hash, "res binder", session, null);
  }

  /** Returns the key itself or, if it is imported, one for each hash (RFC 9258 section 5.1). */
  public static List<Psk> of(ExternalPsk external, CryptoProvider provider) {
    HashFunction hash =
        provider
            .hash(external.hash())
            .orElseThrow(
                () ->
                    new ConfigException(
                        "provider "
                            + provider
                            + " lacks "
                            + external.hash()
                            + ", which the PSK needs"));
    Optional<byte[]> context = external.importContext();
    if (context.isEmpty()) {
      return List.of(
          new Psk(
              external.identity(), external.key(), external.hash(), "ext binder", null, external));
    }
    Secret base = external.key();
    Secret extracted = hash.extract(Secret.wrap(new byte[external.hash().length()]), base);
    base.wipe();
    List<Psk> imported = new ArrayList<>();
    for (HashAlgorithm target : TARGET_KDFS) {
      byte[] identity =
          WireWriter.encode(
              out ->
                  out.opaque16(external.identity())
                      .opaque16(context.get())
                      .u16(ProtocolVersion.TLS_1_3.code())
                      .u16(TARGET_KDFS.indexOf(target) + 1));
      Secret key =
          Suite.expandLabel(hash, extracted, "derived psk", hash.hash(identity), target.length());
      imported.add(new Psk(identity, key, target, "imp binder", null, external));
    }
    extracted.wipe();
    return imported;
  }

  /**
   * Returns the external identity inside {@code identity}, if that is an ImportedIdentity (RFC 9258
   * section 5.1).
   */
  public static Optional<byte[]> externalIdentityIn(byte[] identity) {
    WireReader in = new WireReader(identity, "an imported identity");
    try {
      byte[] external = in.opaque16();
      in.opaque16();
      boolean imported =
          in.u16() == ProtocolVersion.TLS_1_3.code() && in.remaining() == Short.BYTES;
      return imported ? Optional.of(external) : Optional.empty();
    } catch (TlsException another) {
      return Optional.empty();
    }
  }

  public boolean fits(Suite suite) {
    return hash.equals(suite.id().hash());
  }
}
