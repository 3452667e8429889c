package io.ferrule.updater.swap;

import io.ferrule.internal.update.BundleUpdates.BundleProblem;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.logging.Logger;

/** The last problem of each bundle, for the overview. Each is logged once. */
final class BundleProblems {
  private static final Logger LOG = Logger.getLogger(BundleProblems.class.getName());

  private final Map<String, BundleProblem> problems = new ConcurrentSkipListMap<>();

  void down(String bundle, String message) {
    put(new BundleProblem(bundle, true, oneLine(message)));
  }

  /** That a bundle is down matters more, so the overview keeps showing that. */
  void warn(String bundle, String message) {
    if (isDown(bundle)) {
      LOG.warning(oneLine(message));
    } else {
      put(new BundleProblem(bundle, false, oneLine(message)));
    }
  }

  private void put(BundleProblem problem) {
    if (!problem.equals(problems.put(problem.bundle(), problem))) {
      LOG.warning(problem.message());
    }
  }

  boolean isDown(String bundle) {
    BundleProblem problem = problems.get(bundle);
    return problem != null && problem.down();
  }

  void started(String bundle) {
    problems.computeIfPresent(bundle, (name, problem) -> problem.down() ? null : problem);
  }

  void clear(String bundle) {
    problems.remove(bundle);
  }

  List<BundleProblem> all() {
    return List.copyOf(problems.values());
  }

  /** Names and causes come from users' files, and must not make lines of their own in the log. */
  static String oneLine(String text) {
    return text.replaceAll("(?<![:.])\n", ". ").replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]+", " ");
  }
}
