package org.mortisetls.provider.jca.internal;

import java.security.MessageDigest;
import java.security.PrivateKey;
import java.security.Provider;
import java.security.Security;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.mortisetls.api.AeadAlgorithm;
import org.mortisetls.api.HashAlgorithm;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.DiffieHellman;
import org.mortisetls.api.crypto.Kem;
import org.mortisetls.api.crypto.KeyExchange;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.hpke.KdfId;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.api.internal.algorithm.Curve;
import org.mortisetls.api.internal.algorithm.FiniteField;
import org.mortisetls.api.internal.algorithm.MlKem;
import org.mortisetls.api.internal.algorithm.SchemeRecipe;
import org.mortisetls.api.internal.algorithm.StandardGroups;
import org.mortisetls.api.internal.key.LoadedSigningKey;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.api.key.SigningKey;
import org.mortisetls.hpke.internal.CurveKem;
import org.mortisetls.hpke.internal.LabeledKdf;
import org.mortisetls.hpke.internal.Schedule;

/** The algorithms of a list of JCA providers, each taken from the first on which it works. */
public final class JcaAlgorithms {
  static final String NAME = "jca";

  private final ProviderList providers;

  public JcaAlgorithms(List<Provider> providers) {
    this.providers = new ProviderList(List.copyOf(providers));
  }

  public static JcaAlgorithms beforeInstalled(List<Provider> preferred) {
    return new JcaAlgorithms(
        Stream.concat(preferred.stream(), Arrays.stream(Security.getProviders())).toList());
  }

  public CryptoProvider provider() {
    CryptoProvider.Builder builder = CryptoProvider.builder(NAME);
    addHashesAndCiphers(builder);
    addGroups(builder, curves());
    addSignatures(builder);
    addHpke(builder, hpkeCurves());
    providers.providers().stream()
        .flatMap(provider -> BcFips.randomSource(provider).stream())
        .findFirst()
        .ifPresent(builder::add);
    return builder.build();
  }

  /** Builds HPKE on the curves, and on the hashes and ciphers that {@code builder} has so far. */
  public void addHpke(CryptoProvider.Builder builder, Map<Curve, DiffieHellman> curves) {
    CryptoProvider primitives = builder.build();
    Schedule schedule = Schedule.over(primitives);
    for (Kem kem : kems(curves, id -> LabeledKdf.find(id, primitives))) {
      builder.add(schedule.hpke(kem));
    }
  }

  public void addHashesAndCiphers(CryptoProvider.Builder builder) {
    for (var hash : List.of(HashAlgorithm.SHA_256, HashAlgorithm.SHA_384, HashAlgorithm.SHA_512)) {
      providers
          .firstWorking(
              hash,
              provider -> new JcaHash(hash, provider),
              (found, provider) -> Trials.hash(found))
          .ifPresent(builder::add);
    }
    for (var aead :
        List.of(
            AeadAlgorithm.AES_128_GCM,
            AeadAlgorithm.AES_256_GCM,
            AeadAlgorithm.CHACHA20_POLY1305)) {
      providers
          .firstWorking(
              aead,
              provider -> new JcaAead(aead, provider, providers.startingWith(provider)),
              (found, provider) -> Trials.cipher(found))
          .ifPresent(builder::add);
    }
  }

  public void addSignatures(CryptoProvider.Builder builder) {
    for (SchemeRecipe recipe : SchemeRecipe.standard()) {
      providers
          .firstWorking(
              recipe.scheme(),
              provider -> new JcaSignature(recipe, provider),
              (found, provider) -> Trials.signature(found, providers.startingWith(provider)))
          .ifPresent(builder::add);
    }
  }

  /** Tells whether a library that names no JCA provider ends up with the JDK's software. */
  public boolean jdkSoftwareComesFirst() {
    return providers.jdkSoftwareComesFirst();
  }

  /** Returns the curves for TLS groups, in a map that the caller may change. */
  public Map<Curve, DiffieHellman> curves() {
    return curves(curve -> (found, provider) -> Trials.ephemeralKeys(found));
  }

  /** Returns the curves that also load private keys, in a map that the caller may change. */
  public Map<Curve, DiffieHellman> hpkeCurves() {
    return curves(curve -> (found, provider) -> Trials.storedKeys(found, curve.scalarLength()));
  }

  private Map<Curve, DiffieHellman> curves(
      Function<Curve, ProviderList.Trial<DiffieHellman>> trial) {
    Map<Curve, DiffieHellman> curves = new EnumMap<>(Curve.class);
    for (Curve curve : Curve.values()) {
      providers
          .firstWorking(
              curve, provider -> new JcaDiffieHellman(curve, provider), trial.apply(curve))
          .ifPresent(found -> curves.put(curve, found));
    }
    return curves;
  }

  public void addGroups(CryptoProvider.Builder builder, Map<Curve, DiffieHellman> curves) {
    new StandardGroups(
            curve -> Optional.ofNullable(curves.get(curve)),
            sizes ->
                providers.<KeyExchange>firstWorking(
                    sizes,
                    provider -> new JcaMlKem(sizes, provider),
                    (found, provider) -> Trials.keyExchange(found)))
        .addTo(builder);
    for (FiniteField field : FiniteField.values()) {
      providers
          .firstWorking(
              field.group(),
              provider -> new JcaFiniteField(field, provider),
              (found, provider) -> Trials.keyExchange(found))
          .ifPresent(builder::addOptional);
    }
  }

  /** Returns each HPKE KEM whose parts are there. */
  public List<Kem> kems(
      Map<Curve, DiffieHellman> curves, Function<KdfId, Optional<LabeledKdf>> kdfs) {
    List<Kem> kems = new ArrayList<>();
    curves.forEach(
        (curve, group) -> {
          KemId id = KemId.forKey(curve.keyAlgorithm()).orElseThrow();
          kdfs.apply(CurveKem.kdfOf(id)).ifPresent(kdf -> kems.add(new CurveKem(id, group, kdf)));
        });
    Optional<Provider> shake =
        providers.first(
            provider -> MessageDigest.getInstance(JcaMlKemHpke.SHAKE, provider).getProvider());
    for (MlKem sizes : MlKem.values()) {
      KemId id = KemId.forKey(sizes.keyAlgorithm()).orElseThrow();
      shake
          .flatMap(
              found ->
                  providers.firstWorking(
                      id,
                      provider ->
                          new JcaMlKemHpke(id, new JcaMlKem(sizes, provider).seedable(), found),
                      (kem, provider) -> Trials.kem(kem)))
          .ifPresent(kems::add);
    }
    Shake256.find(providers).ifPresent(expander -> addHybrids(kems, curves, expander));
    return kems;
  }

  private void addHybrids(List<Kem> kems, Map<Curve, DiffieHellman> curves, Shake256 shake) {
    Optional<Provider> sha3 =
        providers.first(
            provider -> MessageDigest.getInstance(JcaHybridKem.COMBINER, provider).getProvider());
    for (JcaHybridKem.Recipe recipe : JcaHybridKem.RECIPES) {
      Optional<Kem> mlKem =
          kems.stream().filter(kem -> kem.id().equals(recipe.mlKem())).findFirst();
      DiffieHellman curve = curves.get(recipe.curve());
      if (sha3.isPresent() && mlKem.isPresent() && curve != null) {
        kems.add(new JcaHybridKem(recipe, mlKem.get(), curve, shake, sha3.get()));
      }
    }
  }

  public SigningKey signingKey(PrivateKey key, PublicKeyInfo publicKey) throws CryptoException {
    Map<SignatureScheme, LoadedSigningKey.Signer> signers = new LinkedHashMap<>();
    for (var scheme : SignatureScheme.forKey(publicKey.algorithm(), SignatureScheme.standard())) {
      SchemeRecipe recipe = SchemeRecipe.of(scheme);
      providers
          .first(provider -> new SignatureEngines(recipe, provider).opaqueSigner(key, publicKey))
          .ifPresent(signer -> signers.put(scheme, signer));
    }
    if (signers.isEmpty()) {
      throw new CryptoException(
          "no JCA provider can sign with this " + publicKey.algorithm() + " key");
    }
    return new LoadedSigningKey(publicKey.algorithm(), signers);
  }
}
