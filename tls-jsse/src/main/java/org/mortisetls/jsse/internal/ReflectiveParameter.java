package org.mortisetls.jsse.internal;

import java.lang.reflect.Method;
import java.util.List;
import javax.net.ssl.SSLParameters;
import org.jspecify.annotations.Nullable;

/** A list in {@link SSLParameters} that is reached by reflection, because JDK 17 lacks it. */
final class ReflectiveParameter {
  static final ReflectiveParameter NAMED_GROUPS = new ReflectiveParameter("NamedGroups");
  static final ReflectiveParameter SIGNATURE_SCHEMES = new ReflectiveParameter("SignatureSchemes");

  private final @Nullable Method getter;
  private final @Nullable Method setter;

  private ReflectiveParameter(String property) {
    getter = find("get" + property);
    setter = find("set" + property, String[].class);
  }

  private static @Nullable Method find(String name, Class<?>... arguments) {
    try {
      return SSLParameters.class.getMethod(name, arguments);
    } catch (NoSuchMethodException olderJdk) {
      return null;
    }
  }

  @Nullable List<String> read(SSLParameters parameters) {
    return getter != null && call(getter, parameters) instanceof String[] names
        ? List.of(names)
        : null;
  }

  void write(SSLParameters parameters, List<?> algorithms) {
    if (setter != null) {
      call(setter, parameters, (Object) Algorithms.names(algorithms));
    }
  }

  private static @Nullable Object call(Method method, SSLParameters target, Object... arguments) {
    try {
      return method.invoke(target, arguments);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(method + " failed", e);
    }
  }
}
