package org.mortisetls.core.internal.client;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.handshake.Settings;
import org.mortisetls.core.internal.schedule.EarlySecret;
import org.mortisetls.core.internal.schedule.Suite;
import org.mortisetls.core.internal.schedule.Transcript;
import org.mortisetls.core.internal.session.Psk;
import org.mortisetls.core.internal.session.Session;
import org.mortisetls.core.internal.wire.ClientHello;
import org.mortisetls.core.internal.wire.ExtensionType;
import org.mortisetls.core.internal.wire.OfferedPsks;
import org.mortisetls.core.trust.ServerName;

/**
 * One ClientHello with the state that goes with it.
 *
 * @param psks the pre-shared keys in the hello's order; none in a cover, whatever its hello shows
 */
record Offer(
    ClientHello hello,
    Transcript transcript,
    ServerName name,
    List<Psk> psks,
    @Nullable Session olderSession,
    boolean isCover) {
  Offer with(ClientHello edited) {
    return new Offer(edited, transcript, name, psks, olderSession, isCover);
  }

  /** Drops the keys that do not fit the suite of a HelloRetryRequest (RFC 8446 section 4.1.4). */
  Offer narrowedTo(Suite suite) {
    return new Offer(
        hello,
        transcript,
        name,
        psks.stream().filter(psk -> psk.fits(suite)).toList(),
        olderSession,
        isCover);
  }

  /** Adds the pre_shared_key extension, with zeros where its binders will be. */
  Offer withPskIdentities(Instant now) {
    if (psks.isEmpty()) {
      return with(hello.edit(extensions -> extensions.remove(ExtensionType.PRE_SHARED_KEY)));
    }
    List<OfferedPsks.Entry> entries =
        psks.stream()
            .map(psk -> new OfferedPsks.Entry(psk.identity(), obfuscatedAge(psk, now)))
            .toList();
    return withPsks(
        new OfferedPsks(entries, psks.stream().map(psk -> new byte[psk.hash().length()]).toList()));
  }

  /** RFC 8446 section 4.2.11.1. */
  private static long obfuscatedAge(Psk psk, Instant now) {
    Session session = psk.session();
    return session == null ? 0 : (session.ageMillis(now) + session.early().ageAdd()) & 0xffff_ffffL;
  }

  /** Fills in the binders, after which the hello may not change (RFC 8446 section 4.2.11.2). */
  Offer withBinders(Settings settings) throws TlsException {
    if (psks.isEmpty()) {
      return this;
    }
    OfferedPsks blank = hello.extensions().require(ExtensionType.PRE_SHARED_KEY, OfferedPsks::read);
    byte[] covered = blank.truncate(hello);
    List<byte[]> binders = new ArrayList<>();
    for (Psk psk : psks) {
      Suite suite =
          settings.suites(ProtocolVersion.TLS_1_3).stream()
              .filter(psk::fits)
              .findFirst()
              .orElseThrow();
      EarlySecret early = new EarlySecret(suite, psk.key());
      binders.add(early.binder(psk.binderLabel(), transcript.hashWith(suite.hash(), covered)));
      early.wipe();
    }
    return withPsks(new OfferedPsks(blank.entries(), binders));
  }

  private Offer withPsks(OfferedPsks offered) {
    return with(
        hello.edit(extensions -> extensions.put(ExtensionType.PRE_SHARED_KEY, offered::write)));
  }
}
