package org.mortisetls.core.internal.tls12;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;
import org.mortisetls.api.crypto.HashFunction;
import org.mortisetls.api.error.Incompatibility;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.internal.Bytes;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.handshake.LegacyTls12;
import org.mortisetls.core.internal.handshake.Established;
import org.mortisetls.core.internal.handshake.FinishedProof;
import org.mortisetls.core.internal.handshake.Handshake;
import org.mortisetls.core.internal.handshake.Negotiated;
import org.mortisetls.core.internal.handshake.PeerProof;
import org.mortisetls.core.internal.handshake.Settings;
import org.mortisetls.core.internal.record.RecordWriter;
import org.mortisetls.core.internal.schedule.Exporter;
import org.mortisetls.core.internal.schedule.Suite;
import org.mortisetls.core.internal.spi.ExtensionType;
import org.mortisetls.core.internal.spi.Extensions;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.MessageType;
import org.mortisetls.core.internal.spi.Role;
import org.mortisetls.core.internal.spi.WireWriter;

/** The key schedule of TLS 1.2 (RFC 5246 sections 5, 6.3 and 8.1). */
public final class MasterSecret {
  private static final int LENGTH = 48;
  private static final int VERIFY_DATA_LENGTH = 12;

  private final Handshake handshake;
  private final Suite suite;
  private final Secret secret;
  private final byte[] serverRandom;
  private final boolean extended;

  /** Takes the secret of a resumed session, or one just computed. */
  public MasterSecret(
      Handshake handshake, Suite suite, Secret secret, byte[] serverRandom, boolean extended) {
    this.handshake = handshake;
    this.suite = suite;
    this.secret = handshake.wipeAtEnd(secret);
    this.serverRandom = serverRandom;
    this.extended = extended;
    handshake.log("CLIENT_RANDOM", secret);
  }

  /** The transcript must end in the ClientKeyExchange (RFC 7627 section 4). */
  public static MasterSecret compute(
      Handshake handshake, Suite suite, Secret premaster, byte[] serverRandom, boolean extended) {
    HashFunction hash = suite.hash();
    Secret secret =
        extended
            ? prf(
                hash,
                premaster,
                LENGTH,
                "extended master secret",
                handshake.transcript().hash(hash))
            : prf(hash, premaster, LENGTH, "master secret", handshake.clientRandom(), serverRandom);
    return new MasterSecret(handshake, suite, secret, serverRandom, extended);
  }

  /**
   * Tells whether a full handshake has the extended master secret, and refuses a peer that must
   * have it (RFC 7627 section 5.2).
   */
  public static boolean negotiateExtension(Handshake handshake, Extensions peers)
      throws TlsException {
    Settings settings = handshake.settings();
    boolean extended =
        peers.flag(ExtensionType.EXTENDED_MASTER_SECRET)
            && !settings.allows(LegacyTls12.OMIT_EXTENDED_MASTER_SECRET);
    if (!extended && !settings.takesLegacyMasterSecret()) {
      throw new TlsException(
          Incompatibility.EXTENDED_MASTER_SECRET_REQUIRED, "the peer does not implement RFC 7627");
    }
    return extended;
  }

  public boolean isExtended() {
    return extended;
  }

  public Secret secret() {
    return secret;
  }

  /** Sends ChangeCipherSpec and Finished. */
  public void sendFinished() {
    RecordWriter writer = handshake.records().orElseThrow().writer();
    writer.queueChangeCipherSpec();
    writer.use(cipher(handshake.role()));
    handshake.send(Message.of(MessageType.FINISHED, verifyData(handshake.role())));
  }

  /** Takes the peer's ChangeCipherSpec, and moves to its keys. */
  public void readChangeCipherSpec(Message message) throws TlsException {
    message.expect(MessageType.CHANGE_CIPHER_SPEC);
    handshake.records().orElseThrow().reader().use(cipher(handshake.role().peer()));
  }

  public FinishedProof checkFinished(Message message) throws TlsException {
    return FinishedProof.check(handshake, message, verifyData(handshake.role().peer()));
  }

  public Established establish(Negotiated negotiated, PeerProof peer, FinishedProof finished) {
    return new Established(
        negotiated, peer, finished, exporter(), new RenegotiationRefusal(handshake.engine()));
  }

  /** RFC 5246 section 7.4.9. */
  private byte[] verifyData(Role sender) {
    String label = sender.pick("client finished", "server finished");
    return prf(
            suite.hash(),
            secret,
            VERIFY_DATA_LENGTH,
            label,
            handshake.transcript().hash(suite.hash()))
        .exposeSecret();
  }

  private Tls12Cipher cipher(Role sender) {
    int keyLength = suite.id().aead().keyLength();
    int ivLength = Tls12Cipher.fixedIvLength(suite);
    Secret block =
        prf(
            suite.hash(),
            secret,
            2 * (keyLength + ivLength),
            "key expansion",
            serverRandom,
            handshake.clientRandom());
    int side = sender.pick(0, 1);
    byte[] key = Arrays.copyOfRange(block.exposeSecret(), side * keyLength, (side + 1) * keyLength);
    byte[] iv = new byte[suite.id().aead().nonceLength()];
    System.arraycopy(block.exposeSecret(), 2 * keyLength + side * ivLength, iv, 0, ivLength);
    block.wipe();
    return new Tls12Cipher(suite, Secret.wrap(key), Secret.wrap(iv));
  }

  /** RFC 5705 section 4. */
  private Exporter exporter() {
    if (!extended) { // RFC 7627 section 5.4
      return (label, context, length) -> {
        throw new IllegalStateException(
            "a connection without the extended master secret has no exporter");
      };
    }
    HashFunction hash = suite.hash();
    Secret kept = handshake.engine().secrets().keepUntilFailure(secret.copy());
    byte[] randoms =
        WireWriter.encode(out -> out.bytes(handshake.clientRandom()).bytes(serverRandom));
    return (label, context, length) ->
        prf(
            hash,
            kept,
            length,
            label,
            randoms,
            context == null ? new byte[0] : WireWriter.encode(out -> out.opaque16(context)));
  }

  private static Secret prf(
      HashFunction hash, Secret secret, int length, String label, byte[]... seeds) {
    Secret output = hash.prf(secret, label.getBytes(ISO_8859_1), Bytes.concat(seeds), length);
    secret.requireUnwiped(); // A failure on another thread wipes it at any moment.
    return output;
  }
}
