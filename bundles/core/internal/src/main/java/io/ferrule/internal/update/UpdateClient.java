package io.ferrule.internal.update;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.osgi.framework.BundleContext;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;

/** Calls the {@link UpdateService}. */
public final class UpdateClient implements BundleUpdates {
  /** Loaded early, because a bundle that has updated itself can load no more classes. */
  @SuppressWarnings("unused")
  private static final Class<UpdateOutcome> OUTCOME = UpdateOutcome.class;

  private final Function<List<Object>, List<List<String>>> service;

  private UpdateClient(Function<List<Object>, List<List<String>>> service) {
    this.service = service;
  }

  /** Empty if no updater runs. Do not keep the result. */
  @SuppressWarnings("unchecked")
  public static Optional<BundleUpdates> find(BundleContext context) {
    try {
      ServiceReference<?>[] found =
          context.getServiceReferences(
              Function.class.getName(), "(" + UpdateService.PROPERTY + "=true)");
      if (found == null) {
        return Optional.empty();
      }
      // It is a plain object, so it stays usable. An update may stop the caller's own bundle.
      var service = (Function<List<Object>, List<List<String>>>) context.getService(found[0]);
      context.ungetService(found[0]);
      return Optional.ofNullable(service).map(UpdateClient::new);
    } catch (IllegalStateException callerHasStopped) {
      return Optional.empty();
    } catch (InvalidSyntaxException e) {
      throw new AssertionError(e);
    }
  }

  @Override
  public List<InstalledBundle> bundles() {
    return ask("bundles").stream().map(UpdateClient::bundle).toList();
  }

  @Override
  public List<BundleProblem> problems() {
    return ask("problems").stream()
        .map(row -> new BundleProblem(row.get(0), Boolean.parseBoolean(row.get(1)), row.get(2)))
        .toList();
  }

  @Override
  public Optional<UpdateOutcome> lastOutcome() {
    return outcome(ask("last"));
  }

  @Override
  public UpdateOutcome update(String source, byte[] jar, String origin)
      throws InterruptedException {
    return outcome(ask("update", source, jar, origin)).orElseThrow(InterruptedException::new);
  }

  @Override
  public UpdateOutcome goBack(String name, String version, String origin)
      throws InterruptedException {
    return outcome(ask("back", name, version, origin)).orElseThrow(InterruptedException::new);
  }

  private List<List<String>> ask(Object... request) {
    return service.apply(List.of(request));
  }

  private static InstalledBundle bundle(List<String> row) {
    BundleGroup group = BundleGroup.valueOf(row.get(2));
    return new InstalledBundle(row.get(0), row.get(1), group, row.get(3), row.get(4), row.get(5));
  }

  private static Optional<UpdateOutcome> outcome(List<List<String>> rows) {
    return rows.stream().findFirst().map(UpdateClient::outcomeIn);
  }

  private static UpdateOutcome outcomeIn(List<String> row) {
    return new UpdateOutcome(
        Boolean.parseBoolean(row.get(0)), row.get(1), row.get(2), Instant.parse(row.get(3)));
  }
}
