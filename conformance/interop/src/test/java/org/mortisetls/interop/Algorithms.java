package org.mortisetls.interop;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.handshake.ConnectionInfo;

/**
 * Runs every algorithm that a peer shares with us, in both roles. Our side allows just that one,
 * and both sides present a certificate, so that each scheme is signed with as well as verified.
 */
abstract class Algorithms {
  abstract boolean shares(Choice choice);

  /** Connects to the peer, which must require a certificate, and passes data both ways. */
  abstract ConnectionInfo asClient(ClientConfig config, Credentials peer) throws Exception;

  /** Serves the peer, and passes data both ways. */
  abstract ConnectionInfo asServer(ServerConfig config, Credentials peer) throws Exception;

  @TestFactory
  Stream<DynamicTest> client() {
    return DynamicTest.stream(
        Choice.all().filter(this::shares),
        Choice::toString,
        choice -> {
          var both = Credentials.of(choice.scheme().keyAlgorithm());
          check(
              choice,
              () ->
                  asClient(
                      choice.only(Credentials.client()).identity(both.identity()).build(), both));
        });
  }

  @TestFactory
  Stream<DynamicTest> server() {
    return DynamicTest.stream(
        Choice.all().filter(this::shares),
        Choice::toString,
        choice -> {
          var both = Credentials.of(choice.scheme().keyAlgorithm());
          var config = choice.only(both.server()).requireClientCertificate(Credentials.roots());
          if (choice.suite().version() == ProtocolVersion.TLS_1_2) {
            // Its CertificateRequest has one list, which must allow the issuer's signature too.
            config.signatureSchemes(choice.scheme(), SignatureScheme.ECDSA_SECP256R1_SHA256);
          }
          check(choice, () -> asServer(config.build(), both));
        });
  }

  /**
   * Surefire leaves the names of dynamic tests out of its report, so a failure names the choice.
   */
  private static void check(Choice choice, Callable<ConnectionInfo> handshake) {
    ConnectionInfo info = assertDoesNotThrow(handshake::call, choice::toString);
    assertEquals(
        choice,
        new Choice(
            info.cipherSuite(), info.group().orElseThrow(), info.peerScheme().orElseThrow()));
    assertTrue(info.localCredential().isPresent(), "we sent a certificate");
  }
}
