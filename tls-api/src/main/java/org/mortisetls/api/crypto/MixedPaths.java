package org.mortisetls.api.crypto;

import java.lang.module.ModuleDescriptor;

/**
 * Lets Mortise's other modules use this one's internals when they are on the class path and this
 * one is on the module path. Build tools do that to a modular provider's tests, which need tls-core
 * only through the kit.
 */
final class MixedPaths {
  private MixedPaths() {}

  static void exportToOwnModules() {
    Module api = MixedPaths.class.getModule();
    ClassLoader loader = api.getClassLoader();
    if (!api.isNamed() || loader == null) {
      return;
    }
    Module classPath = loader.getUnnamedModule();
    for (ModuleDescriptor.Exports export : api.getDescriptor().exports()) {
      for (String friend : export.targets()) {
        // Each module has the name of its top package.
        if (Class.forName(classPath, friend + ".package-info") != null) {
          api.addExports(export.source(), classPath);
        }
      }
    }
  }
}
