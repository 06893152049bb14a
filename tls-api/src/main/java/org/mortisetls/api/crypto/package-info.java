/**
 * The interfaces that a crypto provider implements, and how providers are found and composed.
 * <!-- given: KeyExchange myGroup, Aead myCipher -->
 *
 * <pre>{@code
 * CryptoProvider mine = CryptoProvider.builder("mine").add(myGroup).add(myCipher).build();
 * CryptoProvider whole = mine.over(CryptoProvider.find());
 * ClientConfig config = ClientConfig.builder(whole).trustSystemRoots().build();
 * }</pre>
 *
 * <h2>What to implement</h2>
 *
 * <p>Implement what your library has, and leave the rest to {@link CryptoProvider#over}. Each
 * interface also has {@link Primitive#library()}.
 *
 * <ul>
 *   <li>A {@link HashFunction} is a hash with its HMAC and HKDF. Write {@code algorithm}, {@code
 *       start} and {@code hmac}, and on its {@link Digest} {@code update}, {@code current} and
 *       {@code fork}. Override {@code key} if your library can prepare an HMAC key for several
 *       uses, and {@code expand} and {@code prf} if it has HKDF and the PRF of TLS 1.2. A new id
 *       comes from {@code HashAlgorithm.of}.
 *   <li>An {@link Aead} is a record cipher. Write {@code algorithm}, {@code key}, and for QUIC
 *       {@code headerMask}, and on its {@link AeadKey} {@code seal} and {@code open}. New ids come
 *       from {@code AeadAlgorithm.of} and {@code CipherSuite.tls13}. Add a suite of your own to the
 *       builder too; the standard ones come with their cipher and hash.
 *   <li>A {@link KeyExchange} is a group. Write {@code group}, the client's {@code offer} and the
 *       server's {@code answer}, and on its {@link KeyShare} {@code publicShare} and {@code
 *       complete}. A new id comes from {@code NamedGroup.of}, or from {@code
 *       NamedGroup.ofPostQuantum} if it is to count as post-quantum.
 *   <li>A {@link SignatureFunction} is a signature scheme. Write {@code scheme}, {@code verify} and
 *       {@code signer}. For RSA-PSS override {@code verifyWithSaltLength} too, or certificates
 *       whose salt is not as long as their hash are refused. New ids come from {@code
 *       SignatureScheme.of} and {@code KeyAlgorithm.of}.
 *   <li>An {@link HpkeKem} is HPKE on one KEM. Write {@code id}, {@code suites}, {@code derive},
 *       {@code load} and {@code setupSender}, and on its key {@code publicKey}, {@code privateKey},
 *       {@code setupReceiver} and {@code setupAuthSender}. New ids come from {@code KemId.of} or
 *       {@code withAuth}, {@code KdfId.of} and {@code AeadId.of}.
 *   <li>A {@link RandomSource} makes your library's generator the default of configs.
 * </ul>
 *
 * <h2>Rules</h2>
 *
 * <ul>
 *   <li>Answer bad input, such as a share off the curve or a wrong tag, with a {@code
 *       CryptoException}. The engine turns that into the right alert. An unchecked exception means
 *       that the provider itself failed.
 *   <li>Threads share a primitive. One thread at a time uses a digest, a keyed cipher or a share.
 *   <li>Copy any {@code Secret} or array that you keep, because the caller wipes or reuses it.
 *       Never wipe or change an argument.
 *   <li>Keys, shares, contexts, digests, header masks and signers each have a {@code wipe()}.
 *       Override it if your library can overwrite or free the object. It may be called twice, or
 *       never, since a caller may leave the object to the garbage collector.
 *   <li>For a FIPS module, override {@code isFips()} on each primitive and each signer that the
 *       module approves, and add its generator as a {@link RandomSource}. Each answers for itself,
 *       so the verdict holds when providers are composed. A {@code SigningKey} of your own, as for
 *       a hardware module, overrides {@code isFips(scheme)}.
 * </ul>
 *
 * <h2>Helpers</h2>
 *
 * <p>{@link DiffieHellman#asKeyExchange} makes a group of a curve, and {@link HybridKeyExchange}
 * joins two groups. {@link HybridKeyExchange#standard} knows the order and sizes of the three
 * standard hybrids. {@link org.mortisetls.api.provider.KeyContents} takes scalars, seeds and
 * checked RSA numbers out of keys. If your library has no HPKE, the package {@code
 * org.mortisetls.hpke.provider} builds it from a bare {@link Kem} or a curve. A {@link
 * ProviderFactory} lets applications find the provider by name.
 */
@NullMarked
package org.mortisetls.api.crypto;

import org.jspecify.annotations.NullMarked;
