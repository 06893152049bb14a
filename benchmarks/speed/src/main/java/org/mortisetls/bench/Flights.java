package org.mortisetls.bench;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.util.HexFormat;
import java.util.List;
import org.bouncycastle.tls.ClientHello;
import org.bouncycastle.tls.ExtensionType;
import org.bouncycastle.tls.KeyShareEntry;
import org.bouncycastle.tls.ServerHello;
import org.bouncycastle.tls.TlsExtensionsUtils;

/** The three flights of a handshake in hexadecimal, which show what it was whatever is claimed. */
record Flights(String clientFirst, String server, String clientSecond) {
  static final int RECORD_HEADER = 5;
  private static final int MESSAGE_HEADER = 4;
  private static final int RSA_SIGNATURE = 256;

  private record Handshake(
      int suite, int offeredShares, int group, boolean resumed, boolean rsa, boolean mutual) {}

  static Flights parse(String line) {
    String[] words = line.split(" ", -1);
    return new Flights(words[0], words[1], words[2]);
  }

  String line() {
    return String.join(" ", clientFirst, server, clientSecond);
  }

  /** Fails unless this is a handshake of {@code kind}. */
  void require(Kind kind, Pki pki) throws IOException, GeneralSecurityException {
    var expected =
        new Handshake(
            Engines.SUITE.code(),
            1,
            kind.group().code(),
            kind == Kind.RESUMED,
            kind == Kind.RSA,
            kind == Kind.MUTUAL);
    Handshake seen = read(pki);
    if (!seen.equals(expected)) {
      throw new IllegalStateException(kind.title() + " is " + expected + ", not " + seen);
    }
  }

  /** Certificates travel encrypted, so it is the lengths of the flights that give them away. */
  private Handshake read(Pki pki) throws IOException, GeneralSecurityException {
    ClientHello offer = ClientHello.parse(firstMessage(clientFirst), null);
    ByteArrayInputStream hello = firstMessage(server);
    int afterHello = server.length() / 2 - RECORD_HEADER - MESSAGE_HEADER - hello.available();
    ServerHello answer = ServerHello.parse(hello);
    return new Handshake(
        answer.getCipherSuite(),
        offeredShares(offer),
        TlsExtensionsUtils.getKeyShareServerHello(answer.getExtensions()).getNamedGroup(),
        answer.getExtensions().get(ExtensionType.pre_shared_key) != null,
        afterHello > pki.server(Kind.RSA).certificate().getEncoded().length + RSA_SIGNATURE,
        clientSecond.length() / 2 > pki.client().certificate().getEncoded().length);
  }

  /** A share of one byte is GREASE, which costs nothing to make. */
  private static int offeredShares(ClientHello hello) throws IOException {
    List<?> shares = TlsExtensionsUtils.getKeyShareClientHello(hello.getExtensions());
    return (int)
        shares.stream()
            .filter(share -> ((KeyShareEntry) share).getKeyExchange().length > 1)
            .count();
  }

  private static ByteArrayInputStream firstMessage(String hex) {
    byte[] flight = HexFormat.of().parseHex(hex);
    int length = ByteBuffer.wrap(flight).getInt(RECORD_HEADER) & 0xff_ffff;
    return new ByteArrayInputStream(flight, RECORD_HEADER + MESSAGE_HEADER, length);
  }
}
