package io.ferrule.itests.model.sequence;

import java.util.List;
import java.util.stream.Collectors;

/** The whole input of a run. Its text form can be pasted into a test. */
public record Sequence(Plant plant, List<Step> steps) {

  public static Sequence parse(String text) {
    List<String> lines = text.strip().lines().toList();
    return new Sequence(
        Plant.parse(lines.get(0)), lines.stream().skip(1).map(Step::parse).toList());
  }

  @Override
  public String toString() {
    return plant + steps.stream().map(step -> "\n" + step).collect(Collectors.joining());
  }
}
