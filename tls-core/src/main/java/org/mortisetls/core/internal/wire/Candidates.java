package org.mortisetls.core.internal.wire;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * Narrows the short lists that a handshake chooses from, keeping their order. A stream would
 * allocate ten times the size of such a list, and every handshake makes dozens of these choices.
 */
public final class Candidates {
  private Candidates() {}

  /** Returns those that are {@code wanted}, which is the list itself if all are. */
  public static <T> List<T> where(List<T> candidates, Predicate<? super T> wanted) {
    List<T> kept = null;
    for (int i = 0; i < candidates.size(); i++) {
      boolean keep = wanted.test(candidates.get(i));
      if (kept == null && !keep) {
        kept = new ArrayList<>(candidates.subList(0, i));
      } else if (kept != null && keep) {
        kept.add(candidates.get(i));
      }
    }
    return kept == null ? candidates : kept;
  }

  public static <T> Optional<T> first(List<T> candidates, Predicate<? super T> wanted) {
    for (int i = 0; i < candidates.size(); i++) {
      if (wanted.test(candidates.get(i))) {
        return Optional.of(candidates.get(i));
      }
    }
    return Optional.empty();
  }

  public static <T, R> List<R> map(List<T> candidates, Function<? super T, R> part) {
    List<R> parts = new ArrayList<>(candidates.size());
    for (int i = 0; i < candidates.size(); i++) {
      parts.add(part.apply(candidates.get(i)));
    }
    return parts;
  }
}
