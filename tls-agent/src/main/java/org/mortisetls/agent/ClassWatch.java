package org.mortisetls.agent;

import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Acts when certain classes are about to be loaded. It changes no class. */
final class ClassWatch implements ClassFileTransformer {
  private final Map<String, Consumer<@Nullable ClassLoader>> actions;

  /** Takes class names with slashes. An action gets the class's loader, or null for the JDK's. */
  ClassWatch(Map<String, Consumer<@Nullable ClassLoader>> actions) {
    this.actions = actions;
  }

  @Override
  public byte @Nullable [] transform(
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] bytes) {
    var action = name == null || redefined != null ? null : actions.get(name);
    if (action != null) {
      action.accept(loader);
    }
    return null;
  }
}
