package org.mortisetls.structure;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The exported API stands by itself, and says what may be null. */
class ExportedApiTest {
  private static final Pattern OWN_PACKAGE =
      Pattern.compile("org\\.mortisetls(\\.[a-z0-9]+)*(?=\\.[A-Z])");
  private static final Set<String> EXPORTED =
      Product.all().stream()
          .flatMap(product -> product.publicPackages().stream())
          .collect(Collectors.toSet());

  @ParameterizedTest
  @MethodSource("org.mortisetls.structure.ModuleRulesTest#libraries")
  void signaturesMentionOnlyExportedTypes(Product library) {
    List<String> signatures =
        library.exportedTypes().stream().flatMap(type -> signaturesOf(type).stream()).toList();
    assertFalse(signatures.isEmpty());
    assertEquals(
        List.of(),
        signatures.stream()
            .filter(
                signature ->
                    !OWN_PACKAGE
                        .matcher(signature)
                        .results()
                        .map(MatchResult::group)
                        .allMatch(EXPORTED::contains))
            .toList());
  }

  private static List<String> signaturesOf(Class<?> type) {
    List<String> signatures =
        new ArrayList<>(
            List.of(
                type
                    + " extends "
                    + type.getGenericSuperclass()
                    + Arrays.toString(type.getGenericInterfaces())));
    Stream.<Executable>concat(
            Stream.of(type.getDeclaredMethods()), Stream.of(type.getDeclaredConstructors()))
        .filter(member -> Product.isVisible(member.getModifiers()))
        .map(Executable::toGenericString)
        .forEach(signatures::add);
    Stream.of(type.getDeclaredFields())
        .filter(field -> Product.isVisible(field.getModifiers()))
        .map(Field::toGenericString)
        .forEach(signatures::add);
    return signatures;
  }

  @ParameterizedTest
  @MethodSource("org.mortisetls.structure.Product#all")
  void everyPackageIsNullMarked(Product product) throws IOException {
    for (String name : product.descriptor().packages()) {
      Path info = product.sources().resolve(name.replace('.', '/')).resolve("package-info.java");
      assertTrue(Files.exists(info) && Files.readString(info).contains("@NullMarked"), name);
    }
  }
}
