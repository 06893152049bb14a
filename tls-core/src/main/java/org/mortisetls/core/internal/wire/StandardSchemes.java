package org.mortisetls.core.internal.wire;

import java.util.List;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.core.internal.spi.CodeList;

/**
 * Picks the standard schemes from a peer's list. It keeps the last, as most peers send the same.
 */
public final class StandardSchemes {
  private record Last(CodeList listed, List<SignatureScheme> schemes) {}

  private static volatile Last last = new Last(CodeList.EMPTY, List.of());

  private StandardSchemes() {}

  public static List<SignatureScheme> among(CodeList listed) {
    Last known = last;
    if (!known.listed.equals(listed)) {
      known = new Last(listed, listed.select(SignatureScheme.standard()));
      last = known;
    }
    return known.schemes;
  }
}
