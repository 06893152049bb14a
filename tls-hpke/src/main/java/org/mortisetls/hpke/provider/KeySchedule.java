package org.mortisetls.hpke.provider;

import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.HpkeKem;
import org.mortisetls.api.crypto.Kem;
import org.mortisetls.hpke.internal.Schedule;

/** The key schedule of RFC 9180 section 5.1, which makes HPKE of a bare KEM. Immutable. */
public final class KeySchedule {
  private final Schedule schedule;

  private KeySchedule(Schedule schedule) {
    this.schedule = schedule;
  }

  /** Takes the standard KDFs and ciphers that a provider's hashes and AEADs give. */
  public static KeySchedule over(CryptoProvider provider) {
    return new KeySchedule(Schedule.over(provider));
  }

  /** Returns HPKE on {@code kem} with this schedule, for a provider to offer. */
  public HpkeKem hpke(Kem kem) {
    return schedule.hpke(kem);
  }
}
