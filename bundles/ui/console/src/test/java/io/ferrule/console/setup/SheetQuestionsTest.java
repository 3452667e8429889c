package io.ferrule.console.setup;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.table.TableSources.Answer;
import io.ferrule.api.table.TableSources.ConvertedSheet;
import io.ferrule.api.table.TableSources.Question;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SheetQuestionsTest {
  private static Question question(String key, String... values) {
    return new Question(
        key, key + "?", Arrays.stream(values).map(it -> new Answer(key + "=" + it, it)).toList());
  }

  /** A sheet that leaves open how addresses count, and the order of its one wide value. */
  private static ConvertedSheet convert(List<String> options) {
    List<Question> open =
        Stream.of(question("addresses", "wire", "one-based"), question("order", "ABCD", "CDAB"))
            .filter(it -> it.answers().stream().map(Answer::option).noneMatch(options::contains))
            .toList();
    int first = options.contains("addresses=wire") ? 1 : 0;
    String table =
        "name,address,type,order,unit\npower,input:%s,float32,%s,W\nvolts,input:%s,int16,,V\n"
            .formatted(first, options.contains("order=CDAB") ? "CDAB" : "ABCD", first + 2);
    return new ConvertedSheet(
        open.isEmpty() ? table : "", "", open, List.of(), List.of(), List.of());
  }

  private static SheetQuestions.SheetState ask(String... answers) {
    return new SheetQuestions(SheetQuestionsTest::convert, Set.of(answers)).ask();
  }

  /** The rows that are read for one answer, without their names. */
  private static List<String> rows(SheetQuestions.SheetState state, int question, int answer) {
    return state.questions().get(question).answers().get(answer).samples().stream()
        .flatMap(
            sample -> state.preview().lines().filter(it -> it.startsWith(sample.point() + ",")))
        .map(line -> line.substring(line.indexOf(',') + 1))
        .toList();
  }

  @Test
  void thereIsNoTableUntilEveryQuestionIsAnswered() {
    assertThat(ask().table()).isEmpty();
    assertThat(ask("order=CDAB").table()).isEmpty();
    assertThat(ask("order=CDAB", "addresses=one-based").table())
        .contains("power,input:0,float32,CDAB,W");
  }

  @Test
  void eachAnswerIsSampledFirstWithPointsThatNoOtherOpenQuestionChanges() {
    assertThat(rows(ask(), 0, 0)).containsExactly("input:3,int16,V,", "input:1,float32,W,ABCD");
    assertThat(rows(ask(), 0, 1)).containsExactly("input:2,int16,V,", "input:0,float32,W,ABCD");
  }

  @Test
  void samplesFollowTheOtherAnswersAndAnAnsweredQuestionStays() {
    SheetQuestions.SheetState state = ask("addresses=one-based");
    assertThat(rows(state, 1, 1)).containsExactly("input:0,float32,W,CDAB");
    assertThat(state.questions().get(0).answers())
        .map(SheetQuestions.SampledAnswer::chosen)
        .containsExactly(false, true);
  }

  @Test
  void aPointThatOnlySomeAnswersHaveIsSampledLast() {
    List<AnswerSamples.Variant> answers =
        List.of(
            AnswerSamples.Variant.of("name,address,unit\nonly,coil:1,V\nboth,coil:2,"),
            AnswerSamples.Variant.of("name,address,unit\nboth,input:2,"));
    assertThat(AnswerSamples.tellingPoints(answers, List.of())).containsExactly("both", "only");
  }
}
