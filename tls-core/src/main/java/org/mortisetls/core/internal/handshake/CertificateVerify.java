package org.mortisetls.core.internal.handshake;

import static java.nio.charset.StandardCharsets.US_ASCII;

import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.wire.DigitallySigned;
import org.mortisetls.core.internal.wire.Message;
import org.mortisetls.core.internal.wire.MessageType;
import org.mortisetls.core.internal.wire.WireWriter;
import org.mortisetls.core.trust.Credential;

/** The signature over the transcript, in either direction and under either version. */
public final class CertificateVerify {
  private CertificateVerify() {}

  /** Signs the transcript, sends the message, and goes on. */
  public static State send(
      Handshake handshake, IdentityChoice signer, State.Next<IdentityChoice> next) {
    return signer.sign(
        handshake,
        signedContent(handshake, handshake.role()),
        signed -> {
          handshake.send(Message.of(MessageType.CERTIFICATE_VERIFY, signed::write));
          return next.with(signer);
        });
  }

  /** Has the verifier judge a signer's credential, and then waits for its signature. */
  public static State expect(Handshake handshake, Credential credential, State.Next<PeerProof> next)
      throws TlsException {
    return TrustedPeer.verifySigner(handshake, credential, peer -> expect(handshake, peer, next));
  }

  /** Waits for the signature of a peer that is already trusted. */
  public static State expect(Handshake handshake, TrustedPeer peer, State.Next<PeerProof> next) {
    return new ExpectCertificateVerify(handshake, peer, next);
  }

  private record ExpectCertificateVerify(
      Handshake handshake, TrustedPeer peer, State.Next<PeerProof> next)
      implements State.Expecting {
    @Override
    public State receive(Message message) throws TlsException {
      byte[] content = signedContent(handshake, handshake.role().peer());
      DigitallySigned signed =
          handshake.accept(message, MessageType.CERTIFICATE_VERIFY).whole(DigitallySigned::read);
      return next.with(PeerProof.bySignature(handshake, peer, signed, content));
    }
  }

  /** RFC 5246 section 7.4.8, RFC 8446 section 4.4.3. */
  private static byte[] signedContent(Handshake handshake, Role signer) {
    if (handshake.terms().version() == ProtocolVersion.TLS_1_2) {
      return handshake.transcript().concatenated();
    }
    String prefix =
        " ".repeat(64) + "TLS 1.3, " + signer.pick("client", "server") + " CertificateVerify\0";
    return WireWriter.encode(
        out ->
            out.bytes(prefix.getBytes(US_ASCII))
                .bytes(handshake.transcript().hash(handshake.terms().suite().hash())));
  }
}
