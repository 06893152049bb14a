package com.example.letters;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.hpke.Hpke;
import org.mortisetls.hpke.HpkePrivateKey;
import org.mortisetls.hpke.Receiver;
import org.mortisetls.hpke.Sender;

/** Sends one anonymous letter to a public key, and then a series from a known sender. */
public final class Letters {
  private Letters() {}

  public static void main(String[] args) throws CryptoException {
    Hpke hpke = Hpke.create().withInfo("letters v1".getBytes(UTF_8));
    HpkePrivateKey receiverKey = hpke.generateKey();

    byte[] letter = hpke.seal(receiverKey.publicKey(), "Hello".getBytes(UTF_8));
    System.out.println("opened: " + new String(hpke.open(receiverKey, letter), UTF_8));

    HpkePrivateKey senderKey = hpke.generateKey();
    Sender sender = hpke.withSender(senderKey).sender(receiverKey.publicKey());
    Receiver receiver = hpke.withSender(senderKey.publicKey()).receiver(receiverKey, sender.enc());
    byte[] header = "series".getBytes(UTF_8);
    for (String page : List.of("first", "second")) {
      byte[] sealed = sender.seal(header, page.getBytes(UTF_8));
      System.out.println("opened: " + new String(receiver.open(header, sealed), UTF_8));
    }
  }
}
