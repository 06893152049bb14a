package org.mortisetls.api.crypto;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.mortisetls.api.AeadAlgorithm;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.HashAlgorithm;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.SignatureScheme;

/**
 * The algorithms that a config may use, in order of preference. Immutable, and possibly partial.
 */
public final class CryptoProvider {
  private final String name;
  private final Map<HashAlgorithm, HashFunction> hashes;
  private final Map<AeadAlgorithm, Aead> aeads;
  private final Map<NamedGroup, KeyExchange> keyExchanges;
  private final Map<SignatureScheme, SignatureAlgorithm> signatures;
  private final Set<CipherSuite> definedSuites;
  private final List<CipherSuite> cipherSuites;

  private CryptoProvider(Builder builder) {
    name = builder.name;
    hashes = new LinkedHashMap<>(builder.hashes);
    aeads = new LinkedHashMap<>(builder.aeads);
    keyExchanges = new LinkedHashMap<>(builder.keyExchanges);
    signatures = new LinkedHashMap<>(builder.signatures);
    definedSuites = new LinkedHashSet<>(builder.suites);
    cipherSuites =
        definedSuites.stream()
            .filter(suite -> aeads.containsKey(suite.aead()) && hashes.containsKey(suite.hash()))
            .toList();
  }

  /** Starts an empty provider. */
  public static Builder builder(String name) {
    return new Builder(name);
  }

  /** Returns the name, such as {@code bc}. */
  public String name() {
    return name;
  }

  /** Returns the suites whose cipher and hash are both offered. */
  public List<CipherSuite> cipherSuites() {
    return cipherSuites;
  }

  /** Returns the groups offered. */
  public List<NamedGroup> groups() {
    return List.copyOf(keyExchanges.keySet());
  }

  /** Returns the signature schemes offered. */
  public List<SignatureScheme> signatureSchemes() {
    return List.copyOf(signatures.keySet());
  }

  /** Looks up a hash. */
  public Optional<HashFunction> hash(HashAlgorithm algorithm) {
    return Optional.ofNullable(hashes.get(algorithm));
  }

  /** Looks up a cipher. */
  public Optional<Aead> aead(AeadAlgorithm algorithm) {
    return Optional.ofNullable(aeads.get(algorithm));
  }

  /** Looks up a group. */
  public Optional<KeyExchange> keyExchange(NamedGroup group) {
    return Optional.ofNullable(keyExchanges.get(group));
  }

  /** Looks up a signature scheme. */
  public Optional<SignatureAlgorithm> signature(SignatureScheme scheme) {
    return Optional.ofNullable(signatures.get(scheme));
  }

  @Override
  public String toString() {
    return name;
  }

  /** Collects algorithms, most preferred first. A second one for an id replaces the first. */
  public static final class Builder {
    private final String name;
    private final Map<HashAlgorithm, HashFunction> hashes = new LinkedHashMap<>();
    private final Map<AeadAlgorithm, Aead> aeads = new LinkedHashMap<>();
    private final Map<NamedGroup, KeyExchange> keyExchanges = new LinkedHashMap<>();
    private final Map<SignatureScheme, SignatureAlgorithm> signatures = new LinkedHashMap<>();
    private final Set<CipherSuite> suites = new LinkedHashSet<>(CipherSuite.standard());

    private Builder(String name) {
      this.name = requireNonNull(name);
    }

    /** Offers a hash. */
    public Builder add(HashFunction hash) {
      hashes.put(hash.algorithm(), hash);
      return this;
    }

    /** Offers a cipher. */
    public Builder add(Aead aead) {
      aeads.put(aead.algorithm(), aead);
      return this;
    }

    /** Offers a group. */
    public Builder add(KeyExchange keyExchange) {
      keyExchanges.put(keyExchange.group(), keyExchange);
      return this;
    }

    /** Offers a signature scheme. */
    public Builder add(SignatureAlgorithm signature) {
      signatures.put(signature.scheme(), signature);
      return this;
    }

    /** Offers a suite of the provider's own. The standard suites need not be added. */
    public Builder add(CipherSuite suite) {
      suites.add(suite);
      return this;
    }

    /** Returns the provider. */
    public CryptoProvider build() {
      return new CryptoProvider(this);
    }
  }
}
