package org.mortisetls.core.internal.client;

import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.handshake.CertificateExchange;
import org.mortisetls.core.internal.handshake.CertificateVerify;
import org.mortisetls.core.internal.handshake.CertificateWishes;
import org.mortisetls.core.internal.handshake.Handshake;
import org.mortisetls.core.internal.handshake.State;
import org.mortisetls.core.internal.schedule.EarlySecret;
import org.mortisetls.core.internal.wire.ClientHello;
import org.mortisetls.core.internal.wire.CodeList;
import org.mortisetls.core.internal.wire.Message;
import org.mortisetls.core.internal.wire.MessageType;
import org.mortisetls.core.internal.wire.ServerHello;
import org.mortisetls.core.trust.Credential;

/**
 * Authentication of one TLS 1.3 handshake that uses no pre-shared key. This class is the ordinary
 * way, by certificates and signatures; an add-on overrides the steps where it departs from that.
 */
public class ClientAuthentication {
  /** Tells whether the hello may offer pre-shared keys. */
  public boolean admitsPsks() {
    return true;
  }

  /** Edits the first real hello, to which pre-shared keys will be added if {@code offersPsks}. */
  public ClientHello offer(ClientHello hello, boolean offersPsks) throws TlsException {
    return hello;
  }

  /** Tells whether protected records will follow the hello that {@link #offer} returned. */
  public boolean sendsEarlyRecords() {
    return false;
  }

  /** Follows the first hello, which is in the transcript, with whatever belongs to its flight. */
  public void helloSent(ClientContext context) throws TlsException {}

  /** Edits the real hello for a HelloRetryRequest. */
  public ClientHello offerAgain(ClientHello hello) {
    return hello;
  }

  /** Returns the extensions beyond RFC 8446 that the ServerHello may carry. */
  public CodeList serverHelloTypes() {
    return CodeList.EMPTY;
  }

  /**
   * Sees a ServerHello before it joins the transcript, and may supply the schedule's first stage.
   */
  public @Nullable EarlySecret earlySecret(ServerHello hello) throws TlsException {
    return null;
  }

  /** Returns the state that follows EncryptedExtensions. */
  public State authenticate(ClientFlow flow) throws TlsException {
    return new ExpectCertificate(this, flow, null);
  }

  /** Returns the state that follows the server's Certificate. */
  protected State certificateReceived(
      ClientFlow flow, Credential credential, @Nullable CertificateWishes request)
      throws TlsException {
    return CertificateVerify.expect(
        flow.handshake(), credential, server -> flow.expectFinished(server, request));
  }

  private record ExpectCertificate(
      ClientAuthentication authentication, ClientFlow flow, @Nullable CertificateWishes request)
      implements State.Expecting {
    @Override
    public State receive(Message message) throws TlsException {
      Handshake handshake = flow.handshake();
      if (request == null && message.is(MessageType.CERTIFICATE_REQUEST)) {
        return new ExpectCertificate(
            authentication,
            flow,
            handshake
                .accept(message, MessageType.CERTIFICATE_REQUEST)
                .whole(CertificateWishes::readRequest));
      }
      Credential credential =
          CertificateExchange.receive(handshake, message, flow.context().hello().extensions())
              .orElseThrow(
                  () ->
                      new TlsException(Misbehavior.EMPTY_CERTIFICATE)); // RFC 8446 section 4.4.2.4
      return authentication.certificateReceived(flow, credential, request);
    }
  }
}
