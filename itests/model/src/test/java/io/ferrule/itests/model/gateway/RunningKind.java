package io.ferrule.itests.model.gateway;

import io.ferrule.api.config.Kind;
import io.ferrule.api.config.Plan;
import io.ferrule.testkit.TestSettings;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A driver's or server's component, treated as Declarative Services and {@code config} treat it.
 */
final class RunningKind<P extends Plan> {
  private final Kind<P> kind;
  private final Map<String, P> plans = new TreeMap<>();

  RunningKind(Kind<P> kind) {
    this.kind = kind;
  }

  /** The other instances keep their plans. */
  void plan(TestSettings settings) {
    plans.put(settings.name(), settings.planWith(kind));
  }

  void run() {
    kind.run(new TreeMap<>(plans));
  }

  /**
   * Calls the component's own method for deactivation.
   *
   * @param successor whether another version follows, for a component that asks
   */
  void deactivate(boolean successor) {
    try {
      for (Method method : kind.getClass().getDeclaredMethods()) {
        List<Class<?>> parameters = List.of(method.getParameterTypes());
        boolean asks = parameters.equals(List.of(boolean.class));
        if (method.getName().matches("stop|deactivate") && (asks || parameters.isEmpty())) {
          method.setAccessible(true);
          method.invoke(kind, asks ? new Object[] {successor} : new Object[0]);
          return;
        }
      }
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot deactivate " + kind.pid(), e);
    }
    throw new AssertionError(kind.pid() + " has no method stop or deactivate");
  }
}
