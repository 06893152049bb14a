package org.mortisetls.conformance;

import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.api.key.PublicKeyInfo;

/**
 * A key pair for the kit to sign with.
 *
 * @param privateKey the private half
 * @param publicKey the public half
 */
public record KeyPairInfo(PrivateKeyInfo privateKey, PublicKeyInfo publicKey) {}
