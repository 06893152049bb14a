package org.mortisetls.core.handshake;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.key.Secret;

/** The record keys of one direction, in the form that kernel TLS takes. */
public final class RecordKeys {
  private final Secret key;
  private final Secret iv;
  private final long sequenceNumber;
  private final @Nullable Secret trafficSecret;

  /** Gathers the keys of one direction. */
  public RecordKeys(Secret key, Secret iv, long sequenceNumber, @Nullable Secret trafficSecret) {
    this.key = key;
    this.iv = iv;
    this.sequenceNumber = sequenceNumber;
    this.trafficSecret = trafficSecret;
  }

  /** Returns the AEAD key. */
  public Secret key() {
    return key;
  }

  /**
   * Returns 12 bytes that, XORed with the sequence number, give a record's nonce. With AES-GCM
   * under TLS 1.2 only the first four are fixed, and each record carries the rest.
   */
  public Secret iv() {
    return iv;
  }

  /** Returns the sequence number of the next record. */
  public long sequenceNumber() {
    return sequenceNumber;
  }

  /** Returns the TLS 1.3 traffic secret, from which the keys after a KeyUpdate follow. */
  public Optional<Secret> trafficSecret() {
    return Optional.ofNullable(trafficSecret);
  }
}
