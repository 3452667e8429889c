package io.ferrule.itests.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.itests.model.sequence.Sequence;
import io.ferrule.itests.model.sequence.SequenceGenerator;
import io.ferrule.itests.model.sequence.Step;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class RandomSequencesTest {
  private static final int SEQUENCES = 60;

  @Test
  void noSequenceBreaksAPromise() {
    Campaign campaign = new Campaign(1, SEQUENCES);

    assertThat(String.join("\n", campaign.reports(1))).isEmpty();
    assertThat(campaign.answers())
        .as("the sequences reach every outcome")
        .containsKeys(
            "read success",
            "read failed",
            "slots success",
            "write success",
            "write accepted",
            "write failed",
            "write rejected",
            "write unknown",
            "write none",
            "command success",
            "command failed",
            "command rejected",
            "command unknown",
            "command none");
  }

  @Test
  void aSeedAlwaysGivesTheSameRun() {
    for (long seed = 1; seed <= 3; seed++) {
      Sequence sequence = SequenceGenerator.generate(seed);
      assertThat(Run.play(Sequence.parse(sequence.toString())).history().lines(true))
          .isEqualTo(Run.play(sequence).history().lines(true));
    }
  }

  @Test
  void shrinkingLeavesOnlyTheStepsThatMatter() {
    Sequence whole = SequenceGenerator.generate(1);
    List<List<String>> needed = List.of(List.of("first"), List.of("second"));
    List<Step> steps = new ArrayList<>(whole.steps());
    steps.add(30, Step.parse("+5 swap second"));
    steps.add(7, Step.parse("+5 swap first"));

    Sequence shrunk =
        Shrinker.shrink(
            new Sequence(whole.plant(), steps),
            each -> each.steps().stream().map(Step::words).toList().containsAll(needed));

    assertThat(shrunk.steps()).map(Step::words).isEqualTo(needed);
  }
}
