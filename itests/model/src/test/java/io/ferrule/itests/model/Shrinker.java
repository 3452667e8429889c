package io.ferrule.itests.model;

import io.ferrule.itests.model.sequence.Sequence;
import io.ferrule.itests.model.sequence.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Shortens a sequence for as long as it still breaks the same rule. */
final class Shrinker {
  private Shrinker() {}

  static Sequence shrink(Sequence failing, Predicate<Sequence> fails) {
    Sequence best = failing;
    int before;
    do {
      before = best.steps().size();
      for (int size = Math.max(1, before / 4); size > 0; size /= 2) {
        for (int end = best.steps().size();
            end >= size;
            end = Math.min(end - size, best.steps().size())) {
          best =
              Stream.of(without(best, end - size, end, false), without(best, end - size, end, true))
                  .filter(fails)
                  .findFirst()
                  .orElse(best);
        }
      }
    } while (best.steps().size() < before);
    return best;
  }

  /** With {@code keepTimes}, the later steps happen when they did before. */
  private static Sequence without(Sequence sequence, int from, int to, boolean keepTimes) {
    List<Step> steps = new ArrayList<>(sequence.steps());
    int removed = steps.subList(from, to).stream().mapToInt(Step::pause).sum();
    steps.subList(from, to).clear();
    if (keepTimes && from < steps.size()) {
      steps.set(from, steps.get(from).withPause(steps.get(from).pause() + removed));
    }
    return new Sequence(sequence.plant(), steps);
  }
}
