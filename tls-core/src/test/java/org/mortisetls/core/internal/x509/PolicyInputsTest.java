package org.mortisetls.core.internal.x509;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.api.Test;

class PolicyInputsTest {
  @Test
  void theTextIsTheOneThatStoredSessionsAreTiedTo() {
    assertEquals(
        "PolicyInputs[acceptable=[1.2, 1.3], explicit=true, inhibitMapping=false, inhibitAny=true]",
        new PolicyInputs(List.of("1.3", "1.2"), true, false, true).toString());
  }
}
