package org.mortisetls.provider.jca.internal;

import java.security.PrivateKey;
import java.security.Provider;
import java.security.Security;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.mortisetls.api.AeadAlgorithm;
import org.mortisetls.api.HashAlgorithm;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.DiffieHellman;
import org.mortisetls.api.crypto.KeyExchange;
import org.mortisetls.api.crypto.SignatureAlgorithm;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.api.internal.algorithm.Curve;
import org.mortisetls.api.internal.algorithm.MlKem;
import org.mortisetls.api.internal.algorithm.SchemeRecipe;
import org.mortisetls.api.internal.algorithm.StandardGroups;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.api.key.SigningKey;
import org.mortisetls.hpke.provider.DhKem;
import org.mortisetls.hpke.provider.KeySchedule;
import org.mortisetls.hpke.provider.LabeledKdf;

/** The algorithms of a list of JCA providers, each taken from the first that has it. */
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
    Map<Curve, DiffieHellman> curves = new EnumMap<>(Curve.class);
    for (Curve curve : Curve.values()) {
      diffieHellman(curve).ifPresent(found -> curves.put(curve, found));
    }
    addHpke(builder, curves);
    new StandardGroups(curve -> Optional.ofNullable(curves.get(curve)), this::mlKem).addTo(builder);
    addSignatures(builder);
    return builder.build();
  }

  public void addHashesAndCiphers(CryptoProvider.Builder builder) {
    for (var hash : List.of(HashAlgorithm.SHA_256, HashAlgorithm.SHA_384, HashAlgorithm.SHA_512)) {
      providers.first(provider -> new JcaHash(hash, provider)).ifPresent(builder::add);
    }
    for (var aead :
        List.of(
            AeadAlgorithm.AES_128_GCM,
            AeadAlgorithm.AES_256_GCM,
            AeadAlgorithm.CHACHA20_POLY1305)) {
      providers.first(provider -> new JcaAead(aead, provider, providers)).ifPresent(builder::add);
    }
  }

  private static void addHpke(CryptoProvider.Builder builder, Map<Curve, DiffieHellman> curves) {
    CryptoProvider symmetric = builder.build();
    KeySchedule schedule = KeySchedule.over(symmetric);
    curves.forEach(
        (curve, diffieHellman) -> {
          KemId id = KemId.forKey(curve.keyAlgorithm()).orElseThrow();
          LabeledKdf.find(DhKem.kdfOf(id), symmetric)
              .ifPresent(kdf -> builder.add(schedule.hpke(new DhKem(id, diffieHellman, kdf))));
        });
  }

  private void addSignatures(CryptoProvider.Builder builder) {
    for (SchemeRecipe recipe : SchemeRecipe.standard()) {
      providers.first(provider -> new JcaSignature(recipe, provider)).ifPresent(builder::add);
    }
  }

  public Optional<DiffieHellman> diffieHellman(Curve curve) {
    return providers.<DiffieHellman>first(provider -> new JcaDiffieHellman(curve, provider));
  }

  public Optional<KeyExchange> mlKem(MlKem parameters) {
    return providers.<KeyExchange>first(provider -> new JcaMlKem(parameters, provider));
  }

  public SigningKey signingKey(PrivateKey key, PublicKeyInfo publicKey) throws CryptoException {
    Map<SignatureScheme, SignatureAlgorithm.Signer> signers = new LinkedHashMap<>();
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
    return SignatureAlgorithm.signingKey(publicKey.algorithm(), signers);
  }
}
