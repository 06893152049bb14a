package org.mortisetls.provider.bc.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.bouncycastle.crypto.ec.CustomNamedCurves;
import org.bouncycastle.crypto.params.ECDomainParameters;
import org.junit.jupiter.api.Test;
import org.mortisetls.api.internal.algorithm.Curve;

class NistKeysTest {
  @Test
  void theCurvesAreThoseThatBouncyCastleKnowsByName() {
    for (Curve curve : List.of(Curve.P_256, Curve.P_384, Curve.P_521)) {
      var named = new ECDomainParameters(CustomNamedCurves.getByName(curve.standardName()));
      assertEquals(named, NistKeys.domain(curve), curve.toString());
    }
  }
}
