package io.ferrule.console.setup;

import io.ferrule.api.table.TableSources.Answer;
import io.ferrule.api.table.TableSources.ConvertedSheet;
import io.ferrule.api.table.TableSources.Question;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/**
 * Converts a sheet with the answers given so far, and with each other answer in turn, so that the
 * device's readings can be compared. An open question counts as having its first answer, but only
 * for these samples: there is no table until the user has answered them all.
 */
final class SheetQuestions {
  private static final int MAX_QUESTIONS = 24;

  /** Each answer that gets samples costs a conversion, and reads on the line. */
  private static final int MAX_SAMPLED_ANSWERS = 24;

  private static final int MAX_SAMPLED_OF_ONE = 10;
  private static final String WRITABLE = "writable=true";

  private final Function<List<String>, ConvertedSheet> converter;
  private final Set<String> given;

  SheetQuestions(Function<List<String>, ConvertedSheet> converter, Set<String> given) {
    this.converter = converter;
    this.given = given;
  }

  record SampledAnswer(
      String option, String meaning, boolean chosen, List<AnswerSamples.Sample> samples) {}

  record SampledQuestion(String text, List<SampledAnswer> answers) {}

  /**
   * The state of a conversion.
   *
   * @param table empty while a question is open
   * @param preview the table to read: the samples, and the rows of {@code table}
   */
  record SheetState(
      String table,
      String preview,
      String failure,
      List<SampledQuestion> questions,
      List<String> leftOut,
      List<String> notes) {}

  private record Conversion(List<Question> asked, List<String> options, ConvertedSheet sheet) {}

  SheetState ask() {
    Conversion current = convert(List.of());
    AnswerSamples samples = new AnswerSamples();
    List<List<AnswerSamples.Variant>> variants = variants(current);
    List<SampledQuestion> questions = new ArrayList<>();
    for (int at = 0; at < variants.size(); at++) {
      Question question = current.asked().get(at);
      List<List<AnswerSamples.Variant>> otherOpen = new ArrayList<>();
      for (int other = 0; other < variants.size(); other++) {
        if (other != at && !isAnswered(current.asked().get(other))) {
          otherOpen.add(variants.get(other));
        }
      }
      List<String> telling = AnswerSamples.tellingPoints(variants.get(at), otherOpen);
      List<SampledAnswer> answers = new ArrayList<>();
      for (Answer answer : question.answers()) {
        List<AnswerSamples.Sample> own =
            telling.isEmpty()
                ? List.of()
                : samples.add(variants.get(at).get(answers.size()), telling);
        answers.add(new SampledAnswer(answer.option(), answer.meaning(), isGiven(answer), own));
      }
      questions.add(new SampledQuestion(question.text(), answers));
    }
    ConvertedSheet sheet = current.sheet();
    String table = current.asked().stream().allMatch(this::isAnswered) ? sheet.table() : "";
    String failure =
        sheet.questions().isEmpty()
            ? sheet.error()
            : "the sheet leaves more than "
                + MAX_QUESTIONS
                + " questions open; use bin/ferrule convert";
    return new SheetState(
        table, samples.with(table), failure, questions, sheet.leftOut(), sheet.notes());
  }

  /** For each question, the table that each of its answers gives; none if there are too many. */
  private List<List<AnswerSamples.Variant>> variants(Conversion current) {
    List<List<AnswerSamples.Variant>> all = new ArrayList<>();
    int left = MAX_SAMPLED_ANSWERS;
    for (Question question : current.asked()) {
      List<AnswerSamples.Variant> tables = new ArrayList<>();
      if (question.answers().size() <= Math.min(left, MAX_SAMPLED_OF_ONE)) {
        left -= question.answers().size();
        String taken = answerTo(question);
        for (Answer answer : question.answers()) {
          List<String> options = new ArrayList<>(current.options());
          options.set(options.indexOf(taken), answer.option());
          Conversion variant = answer.option().equals(taken) ? current : convert(options);
          tables.add(AnswerSamples.Variant.of(variant.sheet().table()));
        }
      }
      all.add(tables);
    }
    return all;
  }

  /** One question at a time, because an answer can close or raise others. */
  private Conversion convert(List<String> fixed) {
    List<String> options = new ArrayList<>(fixed);
    if (given.contains(WRITABLE) && !options.contains(WRITABLE)) {
      options.add(WRITABLE);
    }
    List<Question> asked = new ArrayList<>();
    ConvertedSheet sheet = converter.apply(options);
    while (!sheet.questions().isEmpty() && asked.size() < MAX_QUESTIONS) {
      Question question = sheet.questions().get(0);
      asked.add(question);
      options.add(answerTo(question));
      sheet = converter.apply(options);
    }
    return new Conversion(asked, options, sheet);
  }

  private String answerTo(Question question) {
    List<Answer> answers = question.answers();
    return answers.stream().filter(this::isGiven).findFirst().orElse(answers.get(0)).option();
  }

  private boolean isAnswered(Question question) {
    return question.answers().stream().anyMatch(this::isGiven);
  }

  private boolean isGiven(Answer answer) {
    return given.contains(answer.option());
  }
}
