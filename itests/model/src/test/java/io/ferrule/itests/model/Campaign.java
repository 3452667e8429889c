package io.ferrule.itests.model;

import io.ferrule.itests.model.check.Request;
import io.ferrule.itests.model.check.Rule;
import io.ferrule.itests.model.check.Violation;
import io.ferrule.itests.model.sequence.Sequence;
import io.ferrule.itests.model.sequence.SequenceGenerator;
import io.ferrule.itests.model.sequence.Words;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Runs a range of seeds. This is the main class of {@code itests/model-check}. */
public final class Campaign {
  private final Map<Rule, List<Long>> failures = new EnumMap<>(Rule.class);
  private final Map<String, Integer> answers = new TreeMap<>();

  Campaign(long firstSeed, int count) {
    for (long seed = firstSeed; seed < firstSeed + count; seed++) {
      Run.Result result = Run.play(SequenceGenerator.generate(seed));
      for (Rule rule : Rule.values()) {
        if (result.breaks(rule)) {
          failures.computeIfAbsent(rule, first -> new ArrayList<>()).add(seed);
        }
      }
      for (Request request : result.history().requests()) {
        answers.merge(
            Words.of(request.content().service()) + " " + Words.of(request.answer()),
            1,
            Integer::sum);
      }
    }
  }

  /** Takes the number of sequences and the first seed, or the name of a file with one sequence. */
  @SuppressWarnings("SystemOut")
  public static void main(String[] arguments) throws IOException {
    if (!arguments[0].matches("\\d+")) {
      Run.Result result = Run.play(Sequence.parse(Files.readString(Path.of(arguments[0]))));
      result.history().lines(true).forEach(System.out::println);
      result.violations().forEach(System.out::println);
      System.exit(result.violations().isEmpty() ? 0 : 1);
    }
    Campaign campaign = new Campaign(Long.parseLong(arguments[1]), Integer.parseInt(arguments[0]));
    System.out.println(
        arguments[0] + " sequences from seed " + arguments[1] + ". Answers: " + campaign.answers);
    List<String> reports = campaign.reports(Integer.getInteger("model.examples", 1));
    System.out.println(reports.isEmpty() ? "No rule was broken" : String.join("\n", reports));
    System.exit(reports.isEmpty() ? 0 : 1);
  }

  /** How often each service got each answer, by names such as {@code write unknown}. */
  Map<String, Integer> answers() {
    return answers;
  }

  /** For each rule that was broken: how often, and the first sequences that did it, shrunk. */
  List<String> reports(int examples) {
    List<String> reports = new ArrayList<>();
    failures.forEach(
        (rule, seeds) -> {
          reports.add(
              "\n== %s: broken by %d sequences, first by the seeds %s"
                  .formatted(Words.of(rule), seeds.size(), seeds.stream().limit(10).toList()));
          seeds.stream().limit(examples).forEach(seed -> reports.add(example(rule, seed)));
        });
    return reports;
  }

  private static String example(Rule rule, long seed) {
    Sequence shrunk =
        Shrinker.shrink(SequenceGenerator.generate(seed), each -> Run.play(each).breaks(rule));
    return Run.play(shrunk).violations().stream()
        .filter(violation -> violation.rule() == rule)
        .limit(1)
        .map(Violation::toString)
        .collect(Collectors.joining("", "\nSeed " + seed + ", shrunk:\n" + shrunk + "\n", ""));
  }
}
