package org.mortisetls.core.internal.schedule;

import org.mortisetls.api.key.Secret;

/** The last stage, from which the application's secrets come. */
public final class MainSecret extends Stage {
  MainSecret(Suite suite, Secret secret) {
    super(suite, secret);
  }

  /** Computes a Finished value that is keyed from this stage and not from a traffic secret. */
  public byte[] verifyData(String label, byte[] transcriptHash) {
    return suite.verifyData(secret, label, transcriptHash);
  }

  public Secret resumptionSecret(Transcript transcript) {
    return derive("res master", transcript);
  }
}
