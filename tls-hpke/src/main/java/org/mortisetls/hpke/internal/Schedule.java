package org.mortisetls.hpke.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.mortisetls.api.crypto.Aead;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.Encapsulation;
import org.mortisetls.api.crypto.HpkeKem;
import org.mortisetls.api.crypto.Kem;
import org.mortisetls.api.hpke.AeadId;
import org.mortisetls.api.hpke.HpkeContext;
import org.mortisetls.api.hpke.HpkeSetup;
import org.mortisetls.api.hpke.HpkeSuite;
import org.mortisetls.api.hpke.KdfId;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.api.internal.Bytes;
import org.mortisetls.api.key.Secret;

/** The key schedule of RFC 9180 section 5.1, over a set of KDFs and ciphers. Immutable. */
public final class Schedule {
  private static final Secret NO_SALT = Secret.wrap(new byte[0]);

  private final Map<KdfId, LabeledKdf> kdfs;
  private final Map<AeadId, Aead> aeads;

  /** Takes the KDFs and ciphers in order of preference. Export-only needs no entry. */
  public Schedule(Map<KdfId, LabeledKdf> kdfs, Map<AeadId, Aead> aeads) {
    this.kdfs = new LinkedHashMap<>(kdfs);
    this.aeads = new LinkedHashMap<>(aeads);
  }

  /** Takes the standard KDFs and ciphers that a provider's hashes and AEADs give. */
  public static Schedule over(CryptoProvider provider) {
    Map<KdfId, LabeledKdf> kdfs = new LinkedHashMap<>();
    for (KdfId id : KdfId.standard()) {
      LabeledKdf.find(id, provider).ifPresent(kdf -> kdfs.put(id, kdf));
    }
    Map<AeadId, Aead> aeads = new LinkedHashMap<>();
    for (AeadId id : AeadId.standard()) {
      id.cipher().flatMap(provider::aead).ifPresent(aead -> aeads.put(id, aead));
    }
    return new Schedule(kdfs, aeads);
  }

  /** Returns HPKE on {@code kem} with this schedule, for a provider to offer. */
  public HpkeKem hpke(Kem kem) {
    return new ComposedHpke(kem, this, suites(kem.id()));
  }

  /** Returns the suites that this schedule can serve on a KEM. */
  public List<HpkeSuite> suites(KemId kem) {
    List<AeadId> ciphers = new ArrayList<>(aeads.keySet());
    ciphers.add(AeadId.EXPORT_ONLY);
    return HpkeSuite.combinations(kem, kdfs.keySet(), ciphers);
  }

  /** Names the libraries of the KDFs and ciphers, without the part in brackets. */
  List<String> libraries() {
    return Stream.concat(kdfs.values().stream(), aeads.values().stream())
        .map(part -> part.library().replaceFirst(" \\(.*", ""))
        .distinct()
        .toList();
  }

  /** Makes the receiver's context from a shared secret, which it wipes. */
  public HpkeContext.Opening receiver(HpkeSetup setup, boolean auth, Secret sharedSecret) {
    return run(setup, auth, sharedSecret).receiver();
  }

  /** Makes the sender's context from an encapsulation, whose secret it wipes. */
  public HpkeContext.Sealing sender(HpkeSetup setup, boolean auth, Encapsulation encapsulation) {
    return run(setup, auth, encapsulation.secret()).sender(encapsulation.ciphertext());
  }

  private ContextKeys run(HpkeSetup setup, boolean auth, Secret sharedSecret) {
    HpkeSuite suite = setup.suite();
    LabeledKdf kdf = requireNonNull(kdfs.get(suite.kdf()), "the suite's KDF");
    byte[] suiteId =
        ByteBuffer.allocate(10)
            .put("HPKE".getBytes(US_ASCII))
            .putChar((char) suite.kem().code())
            .putChar((char) suite.kdf().code())
            .putChar((char) suite.aead().code())
            .array();
    byte[] context =
        Bytes.concat(
            new byte[] {setup.mode(auth)},
            kdf.extract(suiteId, NO_SALT, "psk_id_hash", setup.pskId()).exposeSecret(),
            kdf.extract(suiteId, NO_SALT, "info_hash", setup.info()).exposeSecret());
    Secret secret = kdf.extract(suiteId, sharedSecret, "secret", setup.psk().exposeSecret());
    sharedSecret.wipe();
    MessageCipher cipher = null;
    if (suite.aead().cipher().isPresent()) {
      Aead aead = requireNonNull(aeads.get(suite.aead()), "the suite's cipher");
      Secret key = kdf.expand(suiteId, secret, "key", context, aead.algorithm().keyLength());
      Secret baseNonce =
          kdf.expand(suiteId, secret, "base_nonce", context, aead.algorithm().nonceLength());
      cipher = new MessageCipher(aead.key(key), suite.aead().tagLength(), baseNonce, 0);
      key.wipe();
    }
    Secret exporterSecret = kdf.expand(suiteId, secret, "exp", context, suite.kdf().length());
    secret.wipe();
    return new ContextKeys(kdf, suiteId, exporterSecret, cipher);
  }
}
