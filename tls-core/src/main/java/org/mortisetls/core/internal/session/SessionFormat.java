package org.mortisetls.core.internal.session;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.handshake.Authentication;
import org.mortisetls.core.internal.spi.WireReader;
import org.mortisetls.core.internal.spi.WireWriter;
import org.mortisetls.core.internal.trace.Trace;

/**
 * The stored form of a session. It ends in a checksum: a damaged secret must lead to a full
 * handshake, and not to a binder that the peer refuses.
 */
public final class SessionFormat {
  private static final int FORMAT_VERSION = 2;

  /** Format 1 lacks the legacy flag, the time of the full handshake and the application's data. */
  private static final int FIRST_FORMAT = 1;

  /** The numbers, lengths and checksum of a session. */
  private static final int FIXED_LENGTH = 61;

  private static final byte[] BY_SIGNATURE = Authentication.SIGNATURE.name().getBytes(UTF_8);

  private SessionFormat() {}

  public static Secret encode(Session session) {
    byte[] bytes =
        WireWriter.encode(
            expectedLength(session), out -> write(session, out.u8(FORMAT_VERSION)).u32(0));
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
    if (session.isEmpty()) {
      trace.note(() -> "a session cannot be resumed: it is damaged, or of a later format");
    }
    return session.filter(found -> found.survives(objection, trace));
  }

  private static int expectedLength(Session session) {
    PeerVerification verification = session.verification();
    return FIXED_LENGTH
        + session.scope().length
        + session.secret().length()
        + verification.applicationData().length
        + verification.authentication().name().length()
        + verification.stored().encoded().length
        + session.handle().ticket().length
        + session.handle().sessionId().length
        + session.early().protocol().length()
        + session.early().transport().length;
  }

  private static int checksum(byte[] bytes) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, 0, bytes.length - Integer.BYTES);
    return (int) crc.getValue();
  }

  private static WireWriter write(Session session, WireWriter out) {
    out.opaque8(session.scope()).u16(session.suite()).opaque8(session.secret().exposeSecret());
    out.u64(session.issuedAt()).u64(session.expiresAt());
    PeerVerification verification = session.verification();
    out.u8(session.isLegacy() ? 1 : 0)
        .u64(verification.verifiedAt())
        .opaque16(verification.applicationData());
    out.opaque8(verification.authentication().name().getBytes(UTF_8))
        .u64(verification.validUntil())
        .bytes(verification.stored().encoded());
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
        old.authentication(), old.stored(), verifiedAt, old.validUntil(), old.applicationData());
  }

  private static PeerVerification readVerification(WireReader in, long verifiedAt, byte[] data)
      throws TlsException, CryptoException {
    byte[] name = in.opaque8();
    Authentication authentication =
        Arrays.equals(name, BY_SIGNATURE)
            ? Authentication.SIGNATURE
            : new Authentication(new String(name, UTF_8));
    long validUntil = in.u64();
    return new PeerVerification(authentication, StoredPeer.read(in), verifiedAt, validUntil, data);
  }
}
