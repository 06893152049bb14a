package org.mortisetls.bench;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.Aead;
import org.mortisetls.api.crypto.AeadKey;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.KeyExchange;
import org.mortisetls.api.crypto.KeyShare;
import org.mortisetls.api.crypto.SignatureFunction;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.api.key.Secret;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/**
 * The public-key operations and the cipher that a case needs, on the provider, with no protocol.
 */
public final class Floor {
  private static final SecureRandom RANDOM = new SecureRandom();

  private Floor() {}

  /** The key exchange, and for a full handshake the signature and its checks. */
  @State(Scope.Thread)
  public static class OfHandshake {
    @Param({"MORTISE", "MORTISE_NATIVE"})
    public Stack stack;

    @Param public Kind kind;

    private KeyExchange exchange;
    private SignatureFunction ecdsa;
    private SignatureFunction.Signer signer;
    private PublicKeyInfo publicKey;

    @Setup
    public void prepare() throws IOException, GeneralSecurityException {
      CryptoProvider provider = stack.provider();
      Pki.Leaf leaf = Pki.ofThisRun().leaves(1).get(0);
      exchange = provider.keyExchange(kind.group()).orElseThrow();
      ecdsa = provider.signature(SignatureScheme.ECDSA_SECP256R1_SHA256).orElseThrow();
      signer = ecdsa.signer(PrivateKeyInfo.parse(leaf.key().getEncoded()));
      publicKey = PublicKeyInfo.parse(leaf.certificate().getPublicKey().getEncoded());
    }

    @Benchmark
    public Secret handshake() throws CryptoException {
      KeyShare share = exchange.offer(RANDOM);
      Secret secret = share.complete(exchange.answer(share.publicShare(), RANDOM).ciphertext());
      if (kind != Kind.RESUMED) {
        byte[] signature = signer.sign(secret.exposeSecret());
        for (int checks = kind == Kind.AFRESH ? 2 : 1; checks > 0; checks--) {
          if (!ecdsa.verify(publicKey, secret.exposeSecret(), signature)) {
            throw new IllegalStateException("the signature is invalid");
          }
        }
      }
      return secret;
    }
  }

  /** Sealing and opening, from one heap buffer to another. */
  @State(Scope.Thread)
  public static class OfRecord {
    @Param({"MORTISE", "MORTISE_NATIVE"})
    public Stack stack;

    @Param({"16384", "100"})
    public int size;

    private final ByteBuffer nonce = ByteBuffer.allocate(Engines.SUITE.aead().nonceLength());
    private final byte[] header = new byte[5];
    private ByteBuffer plain;
    private ByteBuffer sealed;
    private AeadKey sealing;
    private AeadKey opening;

    @Setup
    public void prepare() {
      Aead aead = stack.provider().aead(Engines.SUITE.aead()).orElseThrow();
      Secret key = Secret.random(aead.algorithm().keyLength(), RANDOM);
      sealing = aead.key(key);
      opening = aead.key(key);
      plain = ByteBuffer.allocate(size);
      sealed = ByteBuffer.allocate(size + aead.algorithm().tagLength());
    }

    @Benchmark
    @SuppressWarnings("ByteBufferBackingArray") // The buffer is allocated above.
    public void transfer() throws CryptoException {
      nonce.putLong(0, nonce.getLong(0) + 1);
      sealing.seal(nonce.array(), header, plain, 0, size, sealed, 0);
      opening.open(nonce.array(), header, sealed, 0, sealed.limit(), plain, 0);
    }
  }
}
