package org.mortisetls.bench;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.Aead;
import org.mortisetls.api.crypto.AeadKey;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.KeyExchange;
import org.mortisetls.api.crypto.KeyShare;
import org.mortisetls.api.crypto.RandomSource;
import org.mortisetls.api.crypto.SignatureFunction;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.api.key.Secret;

/**
 * The public-key operations and the cipher that a case needs, on the provider, with no protocol.
 */
final class Floor {
  private static final byte[] CERTIFICATE = new byte[350];

  private Floor() {}

  /** The key exchange, and for a full handshake the signatures and their checks. */
  static final class OfHandshake implements Work {
    private final Kind kind;
    private final SecureRandom random;
    private final KeyExchange exchange;
    private final SignatureFunction signatures;
    private final List<Keys> servers = new ArrayList<>();
    private final Keys client;
    private final Keys root;
    private final byte[] rootSignature;
    private int visits;

    private record Keys(SignatureFunction.Signer signer, PublicKeyInfo publicKey) {}

    OfHandshake(CryptoProvider provider, Kind kind, Pki pki)
        throws IOException, GeneralSecurityException {
      this.kind = kind;
      random = provider.randomSource().map(RandomSource::random).orElseGet(SecureRandom::new);
      exchange = provider.keyExchange(kind.group()).orElseThrow();
      SignatureScheme scheme =
          kind == Kind.RSA
              ? SignatureScheme.RSA_PSS_RSAE_SHA256
              : SignatureScheme.ECDSA_SECP256R1_SHA256;
      signatures = provider.signature(scheme).orElseThrow();
      for (Pki.Leaf leaf : pki.servers(kind)) {
        servers.add(keys(signatures, leaf));
      }
      root = servers.get(0); // Any key that stays the same will do.
      rootSignature = root.signer.sign(CERTIFICATE);
      client = kind == Kind.MUTUAL ? keys(signatures, pki.client()) : root;
    }

    @Override
    public Map<Metric, Double> turn(long millis) throws Exception {
      return Work.repeat(millis, 1, this::handshake);
    }

    private void handshake() throws CryptoException {
      KeyShare share = exchange.offer(random);
      byte[] answer = exchange.answer(share.publicShare(), random).ciphertext();
      byte[] secret = share.complete(answer).exposeSecret();
      share.wipe();
      if (kind != Kind.RESUMED) {
        Keys server = servers.get(visits++ % servers.size());
        verify(server, secret, server.signer.sign(secret));
      }
      if (kind == Kind.AFRESH) {
        verify(root, CERTIFICATE, rootSignature);
      } else if (kind == Kind.MUTUAL) {
        verify(client, secret, client.signer.sign(secret));
      }
    }

    private void verify(Keys keys, byte[] message, byte[] signature) throws CryptoException {
      if (!signatures.verify(keys.publicKey, message, signature)) {
        throw new IllegalStateException("the signature is invalid");
      }
    }

    private static Keys keys(SignatureFunction signatures, Pki.Leaf leaf) throws CryptoException {
      return new Keys(
          signatures.signer(PrivateKeyInfo.parse(leaf.key().getEncoded())),
          PublicKeyInfo.parse(leaf.certificate().getPublicKey().getEncoded()));
    }
  }

  /** Sealing and opening, from one buffer to another. */
  static final class OfRecord implements Work {
    private final ByteBuffer nonce = ByteBuffer.allocate(Engines.SUITE.aead().nonceLength());
    private final byte[] header = new byte[Flights.RECORD_HEADER];
    private final ByteBuffer plain;
    private final ByteBuffer sealed;
    private final AeadKey sealing;
    private final AeadKey opening;

    OfRecord(CryptoProvider provider, Traffic traffic) {
      Aead aead = provider.aead(Engines.SUITE.aead()).orElseThrow();
      Secret key = Secret.random(aead.algorithm().keyLength(), new SecureRandom());
      sealing = aead.key(key);
      opening = aead.key(key);
      plain = Wire.allocate(traffic.size, traffic.direct);
      sealed = Wire.allocate(traffic.size + aead.algorithm().tagLength(), traffic.direct);
    }

    @Override
    public Map<Metric, Double> turn(long millis) throws Exception {
      return Work.repeat(millis, Records.BATCH, this::transfer);
    }

    @SuppressWarnings("ByteBufferBackingArray") // The buffer is allocated above.
    private void transfer() throws CryptoException {
      nonce.putLong(0, nonce.getLong(0) + 1);
      sealing.seal(nonce.array(), header, plain, 0, plain.limit(), sealed, 0);
      opening.open(nonce.array(), header, sealed, 0, sealed.limit(), plain, 0);
    }
  }
}
