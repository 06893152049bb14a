package com.example.negotiate;

import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.api.key.SigningKey;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.TlsStream;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.core.trust.PeerVerifier;

/** Runs a handshake on loopback between two ends that both prefer the new group. */
public final class Negotiate {
  private Negotiate() {}

  public static void main(String[] args) throws Exception {
    CryptoProvider provider = CryptoProvider.find("x448").over(CryptoProvider.find());

    KeyPair pair = KeyPairGenerator.getInstance("Ed25519").generateKeyPair();
    PublicKeyInfo publicKey = PublicKeyInfo.parse(pair.getPublic().getEncoded());
    SigningKey key = provider.signingKey(PrivateKeyInfo.parse(pair.getPrivate().getEncoded()));
    var server =
        ServerConfig.builder(provider)
            .identity(Identity.of(Credential.ofRawKey(publicKey), key))
            .build();
    var client =
        ClientConfig.builder(provider)
            .verifier(PeerVerifier.pinnedRawKeys(List.of(publicKey)))
            .build();

    try (var listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        var socket = new Socket(listener.getInetAddress(), listener.getLocalPort())) {
      var served =
          new FutureTask<>(
              () -> {
                try (var tls = TlsStream.server(server, listener.accept())) {
                  tls.input().readAllBytes();
                  return tls.info().group().orElseThrow();
                }
              });
      new Thread(served).start();
      try (var tls = TlsStream.client(client, "localhost", socket)) {
        tls.handshake();
        tls.shutdownOutput();
        System.out.println("client: " + tls.info().group().orElseThrow());
        System.out.println("server: " + served.get());
      }
    }
  }
}
