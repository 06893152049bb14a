package org.mortisetls.bench;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.List;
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
  private static final byte[] CERTIFICATE = new byte[350];

  private Floor() {}

  /** The key exchange, and for a full handshake the signature and its checks. */
  @State(Scope.Thread)
  public static class OfHandshake {
    @Param({"MORTISE", "MORTISE_NATIVE"})
    public Stack stack;

    @Param public Kind kind;

    private KeyExchange exchange;
    private SignatureFunction ecdsa;
    private final List<Keys> leaves = new ArrayList<>();
    private Keys root;
    private byte[] rootSignature;
    private int visits;

    private record Keys(SignatureFunction.Signer signer, PublicKeyInfo publicKey) {}

    @Setup
    public void prepare() throws IOException, GeneralSecurityException {
      CryptoProvider provider = stack.provider();

      exchange = provider.keyExchange(kind.group()).orElseThrow();
      ecdsa = provider.signature(SignatureScheme.ECDSA_SECP256R1_SHA256).orElseThrow();
      for (Pki.Leaf leaf : Pki.ofThisRun().leaves(kind == Kind.AFRESH ? Pki.LEAVES : 1)) {
        leaves.add(
            new Keys(
                ecdsa.signer(PrivateKeyInfo.parse(leaf.key().getEncoded())),
                PublicKeyInfo.parse(leaf.certificate().getPublicKey().getEncoded())));
      }
      root = leaves.get(0); // Any key that stays the same will do.
      rootSignature = root.signer.sign(CERTIFICATE);
    }

    @Benchmark
    public Secret handshake() throws CryptoException {
      KeyShare share = exchange.offer(RANDOM);
      Secret secret = share.complete(exchange.answer(share.publicShare(), RANDOM).ciphertext());
      if (kind != Kind.RESUMED) {
        Keys leaf = leaves.get(visits++ % leaves.size());
        verify(leaf, secret.exposeSecret(), leaf.signer.sign(secret.exposeSecret()));
      }
      if (kind == Kind.AFRESH) {
        verify(root, CERTIFICATE, rootSignature);
      }
      return secret;
    }

    private void verify(Keys keys, byte[] message, byte[] signature) throws CryptoException {
      if (!ecdsa.verify(keys.publicKey, message, signature)) {
        throw new IllegalStateException("the signature is invalid");
      }
    }
  }

  /** Sealing and opening, from one heap buffer to another. */
  @State(Scope.Thread)
  public static class OfRecord {
    @Param({"MORTISE", "MORTISE_NATIVE"})
    public Stack stack;

    @Param({"" + Plan.LARGE, "" + Plan.SMALL})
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
