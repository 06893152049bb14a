package org.mortisetls.structure;

import java.lang.module.ModuleDescriptor;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * An API as lines of the form {@code subject: fact}. Most are promises, which a later release must
 * keep. Those that start with {@link #DUTY} bind the user, so a later release may add none.
 */
record ApiListing(List<String> lines) {
  static final String DUTY = "must ";

  static ApiListing of(List<Product> products) {
    return of(
        Stream.concat(
            products.stream().flatMap(ApiListing::moduleLines),
            typeLines(products.stream().flatMap(each -> each.exportedTypes().stream()).toList())));
  }

  static ApiListing ofTypes(Collection<Class<?>> types) {
    return of(typeLines(types));
  }

  private static ApiListing of(Stream<String> lines) {
    return new ApiListing(lines.map(Product::shorten).distinct().sorted().toList());
  }

  private static Stream<String> typeLines(Collection<Class<?>> types) {
    return types.stream()
        .flatMap(type -> new TypeFacts(type).all().map(fact -> type.getName() + ": " + fact));
  }

  private static Stream<String> moduleLines(Product product) {
    ModuleDescriptor module = product.descriptor();
    return Stream.of(
            Stream.of("is the artifact " + product.artifact()),
            product.publicPackages().stream().map(name -> "exports " + name),
            module.uses().stream().map(service -> "uses " + service),
            module.provides().stream().map(provided -> "provides " + provided.service()),
            module.requires().stream()
                .filter(
                    each ->
                        each.modifiers().contains(ModuleDescriptor.Requires.Modifier.TRANSITIVE))
                .map(each -> "requires transitive " + each.name()))
        .flatMap(facts -> facts)
        .filter(fact -> !fact.contains(".internal."))
        .map(fact -> "module " + module.name() + ": " + fact);
  }

  /** Returns what would break a program that was written against {@code release}. */
  List<String> breaches(ApiListing release) {
    Set<String> now = Set.copyOf(lines);
    Set<String> then = Set.copyOf(release.lines);
    Set<String> known = then.stream().map(ApiListing::subject).collect(Collectors.toSet());
    return Stream.concat(
            release.lines.stream()
                .filter(line -> !isDuty(line) && !now.contains(line))
                .map(line -> "lost " + line),
            lines.stream()
                .filter(line -> isDuty(line) && !then.contains(line))
                .filter(line -> known.contains(subject(line)))
                .map(line -> "new " + line))
        .toList();
  }

  private static String subject(String line) {
    return line.substring(0, line.indexOf(':'));
  }

  private static boolean isDuty(String line) {
    return line.contains(": " + DUTY);
  }
}
