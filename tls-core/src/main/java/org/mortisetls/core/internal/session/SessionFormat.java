package org.mortisetls.core.internal.session;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.handshake.Authentication;
import org.mortisetls.core.internal.spi.WireReader;
import org.mortisetls.core.internal.spi.WireWriter;
import org.mortisetls.core.internal.trace.Trace;
import org.mortisetls.core.internal.wire.ExtensionBodies;
import org.mortisetls.core.internal.x509.Certificates;
import org.mortisetls.core.trust.CertificateType;
import org.mortisetls.core.trust.Credential;

/**
 * The stored form of a session. It ends in a checksum: a damaged secret must lead to a full
 * handshake, and not to a binder that the peer refuses.
 */
public final class SessionFormat {
  private static final int FORMAT_VERSION = 2;

  /** Format 1 lacks the legacy flag, the time of the full handshake and the application's data. */
  private static final int FIRST_FORMAT = 1;

  private static final int NO_PEER = 0xff;
  private static final int NOT_IN_CHAIN = 0xffff;

  private SessionFormat() {}

  public static Secret encode(Session session) {
    byte[] bytes = WireWriter.encode(out -> write(session, out.u8(FORMAT_VERSION)).u32(0));
    session.secret().requireUnwiped(); // A failure on another thread wipes it at any moment.
    ByteBuffer.wrap(bytes).putInt(bytes.length - Integer.BYTES, checksum(bytes));
    return Secret.wrap(bytes);
  }

  /** Reads and wipes {@code stored}. Anything damaged, wiped or foreign is simply no session. */
  public static Optional<Session> decode(Secret stored) {
    try {
      byte[] bytes = stored.exposeSecret();
      if (bytes.length <= Integer.BYTES
          || (bytes[0] != FORMAT_VERSION && bytes[0] != FIRST_FORMAT)
          || ByteBuffer.wrap(bytes).getInt(bytes.length - Integer.BYTES) != checksum(bytes)) {
        return Optional.empty();
      }
      WireReader in = new WireReader(bytes, "a session");
      Session session = read(in, in.u8());
      in.whole(WireReader::u32);
      stored.requireUnwiped(); // A store that wipes what it drops could leave us a key of zeros.
      return Optional.of(session);
    } catch (TlsException | CryptoException | IllegalStateException e) {
      return Optional.empty();
    } finally {
      stored.wipe();
    }
  }

  /**
   * The same, unless {@code objection} gives a reason against the session, whose secret is then
   * wiped.
   */
  public static Optional<Session> decode(
      Secret stored, Trace trace, Function<Session, @Nullable String> objection) {
    Optional<Session> session = decode(stored);
    boolean kept = false;
    try {
      String why =
          session.isEmpty()
              ? "it is damaged, or of a later format"
              : objection.apply(session.get());
      kept = why == null;
      if (!kept) {
        trace.note(() -> "a session cannot be resumed: " + why);
      }
      return kept ? session : Optional.empty();
    } finally {
      if (!kept) {
        session.ifPresent(unwanted -> unwanted.secret().wipe());
      }
    }
  }

  private static int checksum(byte[] bytes) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, 0, bytes.length - Integer.BYTES);
    return (int) crc.getValue();
  }

  private static WireWriter write(Session session, WireWriter out) {
    out.opaque8(session.scope()).u16(session.suite()).opaque8(session.secret().exposeSecret());
    out.u64(session.issuedAt()).u64(session.expiresAt());
    out.u8(session.isLegacy() ? 1 : 0)
        .u64(session.verification().verifiedAt())
        .opaque16(session.verification().applicationData());
    write(session.verification(), out);
    Session.Handle handle = session.handle();
    out.opaque16(handle.ticket()).opaque8(handle.sessionId()).u16(handle.group());
    Session.EarlyData early = session.early();
    return out.u32(early.ageAdd())
        .u32(early.maxEarlyData())
        .opaque8(early.protocol().getBytes(ISO_8859_1))
        .opaque16(early.transport());
  }

  private static Session read(WireReader in, int format) throws TlsException, CryptoException {
    byte[] scope = in.opaque8();
    int suite = in.u16();
    Secret secret = Secret.wrap(in.opaque8());
    long issuedAt = in.u64();
    long expiresAt = in.u64();
    boolean legacy = format != FIRST_FORMAT && in.u8() != 0;
    PeerVerification verification =
        format == FIRST_FORMAT
            ? dated(readVerification(in, issuedAt, new byte[0]))
            : readVerification(in, in.u64(), in.opaque16());
    return new Session(
        scope,
        suite,
        secret,
        legacy,
        issuedAt,
        expiresAt,
        verification,
        new Session.Handle(in.opaque16(), in.opaque8(), in.u16()),
        new Session.EarlyData(
            in.u32(), in.u32(), new String(in.opaque8(), ISO_8859_1), in.opaque16()));
  }

  /**
   * In format 1 a proof ended seven days after the full handshake, which dates it. If a certificate
   * ended it sooner, the session's own date has to do.
   */
  private static PeerVerification dated(PeerVerification old) {
    long verifiedAt =
        old.validUntil() == PeerVerification.firstExpiry(old.path())
            ? old.verifiedAt()
            : old.validUntil() - PeerVerification.LONGEST_LIFE.toMillis();
    return new PeerVerification(
        old.authentication(),
        old.peer(),
        old.path(),
        verifiedAt,
        old.validUntil(),
        old.applicationData());
  }

  private static void write(PeerVerification verification, WireWriter out) {
    out.opaque8(verification.authentication().name().getBytes(UTF_8))
        .u64(verification.validUntil());
    Credential peer = verification.peer();
    if (peer == null) {
      out.u8(NO_PEER);
      return;
    }
    out.u8(peer.type().code()).vector24(chain -> peer.encoded().forEach(chain::opaque24));
    out.opaque24(peer.ocspResponse().orElse(new byte[0]))
        .opaque24(peer.sctList().orElse(new byte[0]));
    out.vector24(path -> verification.path().forEach(step -> writeStep(step, peer.chain(), path)));
  }

  /** The path mostly repeats the chain, so it points into the chain where it can. */
  private static void writeStep(X509Certificate step, List<X509Certificate> chain, WireWriter out) {
    int index = chain.indexOf(step);
    if (index >= 0 && index < NOT_IN_CHAIN) {
      out.u16(index);
    } else {
      out.u16(NOT_IN_CHAIN).opaque24(Certificates.encoded(step));
    }
  }

  private static PeerVerification readVerification(WireReader in, long verifiedAt, byte[] data)
      throws TlsException, CryptoException {
    Authentication authentication = new Authentication(new String(in.opaque8(), UTF_8));
    long validUntil = in.u64();
    int type = in.u8();
    if (type == NO_PEER) {
      return new PeerVerification(authentication, null, List.of(), verifiedAt, validUntil, data);
    }
    List<byte[]> encoded = in.vector24().nonEmpty().each(WireReader::opaque24);
    Credential bare =
        type == CertificateType.X509.code()
            ? Credential.parseChain(encoded)
            : Credential.ofRawKey(PublicKeyInfo.parse(encoded.get(0)));
    byte[] ocsp = in.opaque24();
    byte[] scts = in.opaque24();
    Credential peer = ocsp.length == 0 ? bare : bare.withOcspResponse(ocsp);
    List<X509Certificate> path = in.vector24().each(step -> readStep(step, bare.chain()));
    return new PeerVerification(
        authentication,
        scts.length == 0
            ? peer
            : peer.withSctList(ExtensionBodies.readSctList(new WireReader(scts, "a session"))),
        List.copyOf(path),
        verifiedAt,
        validUntil,
        data);
  }

  private static X509Certificate readStep(WireReader in, List<X509Certificate> chain)
      throws TlsException {
    int index = in.u16();
    return index < chain.size()
        ? chain.get(index)
        : Credential.parseChain(List.of(in.opaque24())).chain().get(0);
  }
}
