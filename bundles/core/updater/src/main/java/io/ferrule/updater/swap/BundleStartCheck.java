package io.ferrule.updater.swap;

import io.ferrule.updater.framework.RunningFramework;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceReference;
import org.osgi.service.component.ComponentConstants;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.osgi.service.component.runtime.dto.ComponentConfigurationDTO;
import org.osgi.service.component.runtime.dto.ComponentDescriptionDTO;

/** Checks that updated bundles and their components have started. */
final class BundleStartCheck {

  /** Most components start with their bundle. This is the wait for those on another thread. */
  private static final Duration GRACE = Duration.ofMillis(300);

  private final RunningFramework framework;

  BundleStartCheck(RunningFramework framework) {
    this.framework = framework;
  }

  /** The state before an update, so that older faults are not blamed on it. */
  record ComponentBaseline(Set<String> faulty, boolean hadComponents) {}

  ComponentBaseline baseline(Bundle bundle) {
    return new ComponentBaseline(componentFaults().keySet(), !descriptions(bundle).isEmpty());
  }

  /** For a change that has already happened: only the bundle's own faults count against it. */
  ComponentBaseline baselineOfOthers(Bundle bundle) {
    Set<String> faulty = componentFaults().keySet();
    descriptions(bundle).forEach(component -> faulty.remove(component.name));
    return new ComponentBaseline(faulty, false);
  }

  /** Why the update of this bundle has failed; empty if it has not. */
  Optional<String> findFailure(
      Bundle bundle, Collection<Bundle> restarted, ComponentBaseline before) {
    if (bundle.getState() == Bundle.INSTALLED) {
      return Optional.of("it does not resolve");
    }
    if (before.hadComponents() && descriptions(bundle).isEmpty()) {
      return Optional.of("it has no component that can be loaded");
    }
    List<ServiceReference<?>> held = activate(bundle);
    try {
      return newComponentFault(before).or(() -> configurationFault(restarted));
    } finally {
      held.forEach(framework.context()::ungetService);
    }
  }

  /** Gets each service, because a delayed component starts only when its service is first used. */
  private List<ServiceReference<?>> activate(Bundle bundle) {
    List<ServiceReference<?>> held = new ArrayList<>();
    ServiceReference<?>[] services = bundle.getRegisteredServices();
    for (int i = 0; services != null && i < services.length; i++) {
      if (services[i].getProperty(ComponentConstants.COMPONENT_ID) != null
          && framework.context().getService(services[i]) != null) {
        held.add(services[i]);
      }
    }
    return held;
  }

  private Optional<String> newComponentFault(ComponentBaseline before) {
    long deadline = System.nanoTime() + GRACE.toNanos();
    while (true) {
      boolean late = System.nanoTime() - deadline >= 0;
      Map<String, ComponentFault> faults = componentFaults();
      faults.keySet().removeAll(before.faulty());
      Optional<ComponentFault> failed =
          faults.values().stream().filter(ComponentFault::permanent).findFirst();
      if (failed.isPresent() || faults.isEmpty() || late) {
        return failed.or(() -> faults.values().stream().findFirst()).map(ComponentFault::cause);
      }
      LockSupport.parkNanos(Duration.ofMillis(20).toNanos());
    }
  }

  /** Asks the config bundle whether each bundle runs its devices or servers again. */
  private Optional<String> configurationFault(Collection<Bundle> restarted) {
    for (Bundle bundle : restarted) {
      StringWriter cause = new StringWriter();
      PrintWriter writer = new PrintWriter(cause);
      List<String> args = List.of(String.valueOf(bundle.getBundleId()));
      if (framework.command("settled", args, writer, writer).orElse(0) != 0) {
        return Optional.of(cause.toString().strip());
      }
    }
    return Optional.empty();
  }

  private record ComponentFault(String cause, boolean permanent) {}

  /** Every component that has failed or lacks a service, by name. */
  private Map<String, ComponentFault> componentFaults() {
    Map<String, ComponentFault> faults = new TreeMap<>();
    for (ComponentDescriptionDTO component : descriptions()) {
      for (ComponentConfigurationDTO instance :
          queryScr(runtime -> runtime.getComponentConfigurationDTOs(component))) {
        faultOf(component.name, instance).ifPresent(t -> faults.put(component.name, t));
      }
    }
    return faults;
  }

  private static Optional<ComponentFault> faultOf(String name, ComponentConfigurationDTO instance) {
    if (instance.state == ComponentConfigurationDTO.FAILED_ACTIVATION) {
      return Optional.of(
          new ComponentFault(name + " failed to start: " + rootCause(instance.failure), true));
    }
    if (instance.state != ComponentConfigurationDTO.UNSATISFIED_REFERENCE) {
      return Optional.empty();
    }
    List<String> missing = new ArrayList<>();
    for (var reference : instance.description.references) {
      for (var unsatisfied : instance.unsatisfiedReferences) {
        if (unsatisfied.name.equals(reference.name)) {
          missing.add(reference.interfaceName);
        }
      }
    }
    return Optional.of(
        new ComponentFault(
            name + " needs a service that is not there: " + String.join(", ", missing), false));
  }

  /** The innermost cause in a stack trace. */
  private static String rootCause(String trace) {
    return trace
        .lines()
        .filter(line -> line.startsWith("Caused by: "))
        .map(line -> line.substring("Caused by: ".length()))
        .reduce((outer, inner) -> inner)
        .or(() -> trace.lines().findFirst())
        .orElse("");
  }

  private Collection<ComponentDescriptionDTO> descriptions(Bundle... bundles) {
    return queryScr(runtime -> runtime.getComponentDescriptionDTOs(bundles));
  }

  /** The service is looked up each time, since its own bundle can be updated too. */
  private <T> Collection<T> queryScr(Function<ServiceComponentRuntime, Collection<T>> question) {
    BundleContext context = framework.context();
    var reference = context.getServiceReference(ServiceComponentRuntime.class);
    ServiceComponentRuntime runtime = reference == null ? null : context.getService(reference);
    if (runtime == null) {
      return List.of();
    }
    try {
      return question.apply(runtime);
    } finally {
      context.ungetService(reference);
    }
  }
}
