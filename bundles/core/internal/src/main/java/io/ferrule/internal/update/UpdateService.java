package io.ferrule.internal.update;

import io.ferrule.internal.update.BundleUpdates.BundleProblem;
import io.ferrule.internal.update.BundleUpdates.InstalledBundle;
import io.ferrule.internal.update.BundleUpdates.UpdateOutcome;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;

/**
 * Offers {@link BundleUpdates} as a service made of Java's own types, because each bundle has its
 * own copy of that interface. A request is a name and its arguments, and a reply is rows of text.
 * The two sides may be of different releases, so only ever add to the end of a request or a row.
 */
public final class UpdateService implements Function<List<Object>, List<List<String>>> {
  static final String PROPERTY = "ferrule.updates";

  private final BundleUpdates updates;

  UpdateService(BundleUpdates updates) {
    this.updates = updates;
  }

  public static ServiceRegistration<?> register(BundleContext context, BundleUpdates updates) {
    return context.registerService(
        Function.class.getName(),
        new UpdateService(updates),
        FrameworkUtil.asDictionary(Map.of(PROPERTY, "true")));
  }

  /** An update whose caller is interrupted gives no row. */
  @Override
  public List<List<String>> apply(List<Object> request) {
    try {
      return switch ((String) request.get(0)) {
        case "bundles" -> updates.bundles().stream().map(UpdateService::row).toList();
        case "problems" -> updates.problems().stream().map(UpdateService::row).toList();
        case "last" -> updates.lastOutcome().stream().map(UpdateService::row).toList();
        case "update" ->
            List.of(
                row(updates.update(text(request, 1), (byte[]) request.get(2), text(request, 3))));
        case "back" ->
            List.of(row(updates.goBack(text(request, 1), text(request, 2), text(request, 3))));
        default -> throw new IllegalArgumentException("the updater cannot " + request.get(0));
      };
    } catch (InterruptedException e) {
      return List.of();
    }
  }

  private static String text(List<Object> request, int index) {
    return (String) request.get(index);
  }

  private static List<String> row(InstalledBundle it) {
    return List.of(
        it.name(), it.title(), it.group().name(), it.version(), it.state(), it.previous());
  }

  private static List<String> row(BundleProblem it) {
    return List.of(it.bundle(), String.valueOf(it.down()), it.message());
  }

  private static List<String> row(UpdateOutcome it) {
    return List.of(String.valueOf(it.updated()), it.message(), it.origin(), it.time().toString());
  }
}
