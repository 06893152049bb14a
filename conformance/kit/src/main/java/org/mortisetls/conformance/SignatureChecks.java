package org.mortisetls.conformance;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.conformance.Checklist.assertRefused;
import static org.mortisetls.conformance.KnownAnswers.MESSAGE;
import static org.mortisetls.conformance.KnownAnswers.flipped;
import static org.mortisetls.conformance.KnownAnswers.input;
import static org.mortisetls.conformance.KnownAnswers.secret;

import java.io.IOException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.bouncycastle.asn1.DEROctetString;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.SignatureFunction;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.api.key.PublicKeyInfo;
import org.opentest4j.TestAbortedException;

/** A signature scheme. */
final class SignatureChecks {
  /** The ECDSA signatures (0, 0) and (1, 0), which a careless verifier takes for any message. */
  private static final List<String> ZERO_SIGNATURES =
      List.of("3006020100020100", "3006020101020100");

  private final Subject subject;
  private final SignatureScheme id;
  private final KeyAlgorithm kind;
  private final SignatureFunction algorithm;

  SignatureChecks(Subject subject, SignatureScheme id) {
    this.subject = subject;
    this.id = id;
    kind = id.keyAlgorithm();
    algorithm = subject.provider().signature(id).orElseThrow();
  }

  Checklist list() {
    Checklist list =
        new Checklist("signature", id, algorithm)
            .add("known answers", this::knownAnswers)
            .add("agrees with the reference", this::agreesWithReference)
            .add("refuses bad signatures", this::refusesBadSignatures)
            .add("refuses bad keys", this::refusesBadKeys)
            .add("handshakes", () -> new Handshakes(subject).overScheme(id))
            .addConcurrent(
                2,
                () -> {
                  KeyPairInfo pair = subject.keyPair(kind);
                  SignatureFunction.Signer signer = algorithm.signer(pair.privateKey());
                  return () ->
                      assertTrue(algorithm.verify(pair.publicKey(), MESSAGE, signer.sign(MESSAGE)));
                });
    if (id.name().startsWith("rsa_pss_") && SignatureScheme.standard().contains(id)) {
      list.add("other salt lengths", this::otherSaltLengths);
    }
    return StandardKeys.isMlDsa(kind)
        ? list.add("expanded and combined keys", this::keyForms)
        : list;
  }

  private void knownAnswers() throws CryptoException {
    byte[] signature = KnownAnswers.of(id, "signature");
    assertTrue(
        algorithm.verify(PublicKeyInfo.parse(KnownAnswers.of(kind, "public")), MESSAGE, signature));
  }

  /** An ECDSA scheme must take a key on any of the curves, as certificates and TLS 1.2 need. */
  private void agreesWithReference() throws CryptoException {
    SignatureFunction reference = subject.fromReference(provider -> provider.signature(id));
    boolean ecdsa = kind.oid().equals(KeyAlgorithm.P_256.oid());
    for (KeyAlgorithm key :
        ecdsa
            ? List.of(KeyAlgorithm.P_256, KeyAlgorithm.P_384, KeyAlgorithm.P_521)
            : List.of(kind)) {
      KeyPairInfo pair = subject.keyPair(key);
      assertTrue(
          reference.verify(pair.publicKey(), MESSAGE, sign(pair.privateKey())),
          "our signature with " + key);
      byte[] theirs = reference.signer(pair.privateKey()).sign(input(0));
      assertTrue(
          algorithm.verify(pair.publicKey(), input(0), theirs), "their signature with " + key);
    }
  }

  private void refusesBadSignatures() throws CryptoException {
    KeyPairInfo pair = subject.keyPair(kind);
    byte[] good = sign(pair.privateKey());
    assertTrue(algorithm.verify(pair.publicKey(), MESSAGE, good), "a good signature");
    assertFalse(algorithm.verify(pair.publicKey(), flipped(MESSAGE, 99), good), "another message");
    Map<String, byte[]> bad = new HashMap<>(BadShares.ofWrongLength(good));
    bad.put("zeros", new byte[good.length]);
    for (int at : new int[] {0, good.length / 3, good.length - 1}) {
      bad.put("a change to byte " + at, flipped(good, at));
    }
    ZERO_SIGNATURES.forEach(hex -> bad.put(hex, HexFormat.of().parseHex(hex)));
    for (var signature : bad.entrySet()) {
      assertFalse(
          algorithm.verify(pair.publicKey(), MESSAGE, signature.getValue()), signature.getKey());
    }
  }

  private void refusesBadKeys() throws CryptoException {
    KeyPairInfo pair = subject.keyPair(kind);
    byte[] signature = sign(pair.privateKey());
    byte[] publicKey = pair.publicKey().keyBytes();
    Map<String, byte[]> bad = new HashMap<>(BadShares.ofWrongLength(publicKey));
    if (kind.curveOid().isPresent()) {
      bad.putAll(BadShares.invalidPoints(publicKey));
    }
    bad.forEach(
        (what, key) ->
            assertRefused(
                "a public key of " + what,
                () -> algorithm.verify(PublicKeyInfo.of(kind, key), MESSAGE, signature)));
    assertRefused("a private key of three bytes", () -> sign(PrivateKeyInfo.of(kind, secret(3))));

    KeyPairInfo other =
        subject.keyPair(
            kind.equals(KeyAlgorithm.ED25519) ? KeyAlgorithm.P_256 : KeyAlgorithm.ED25519);
    assertRefused(
        "a public key of another kind",
        () -> algorithm.verify(other.publicKey(), MESSAGE, signature));
    assertRefused("a private key of another kind", () -> algorithm.signer(other.privateKey()));
  }

  /** A library may take only TLS's salt length, but must never ignore the one that is asked for. */
  private void otherSaltLengths() throws CryptoException {
    KeyPairInfo pair = subject.keyPair(kind);
    byte[] signature = sign(pair.privateKey());
    int digestLength = Integer.parseInt(id.name().substring(id.name().length() - 3)) / Byte.SIZE;
    try {
      for (int length : new int[] {digestLength, 0, digestLength + 1, 2048}) {
        assertEquals(
            length == digestLength,
            algorithm.verifyWithSaltLength(pair.publicKey(), MESSAGE, signature, length),
            "asking for a salt of " + length + " bytes");
      }
    } catch (CryptoException refusal) {
      throw new TestAbortedException("the provider refuses: " + refusal.getMessage(), refusal);
    }
  }

  /** A library may take seeds alone, but must never take a key whose halves disagree. */
  private void keyForms() throws CryptoException, IOException {
    byte[] expanded = StandardKeys.expanded(kind);
    PrivateKeyInfo torn = StandardKeys.combined(kind, flipped(expanded, expanded.length - 1));
    assertRefused("a key whose halves disagree", () -> algorithm.signer(torn));
    PublicKeyInfo publicKey = StandardKeys.of(kind).orElseThrow().publicKey();
    for (var key :
        List.of(
            StandardKeys.wrap(kind, new DEROctetString(expanded)),
            StandardKeys.combined(kind, expanded))) {
      byte[] signature;
      try {
        signature = sign(key);
      } catch (CryptoException refusal) {
        throw new TestAbortedException(
            "the provider takes only seeds: " + refusal.getMessage(), refusal);
      }
      assertTrue(algorithm.verify(publicKey, MESSAGE, signature));
    }
  }

  private byte[] sign(PrivateKeyInfo key) throws CryptoException {
    PrivateKeyInfo copy = PrivateKeyInfo.parse(key.encoded().exposeSecret());
    SignatureFunction.Signer signer = algorithm.signer(copy);
    copy.wipe();
    return signer.sign(MESSAGE);
  }
}
