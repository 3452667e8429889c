package io.ferrule.convert.column;

import io.ferrule.api.table.TableSources.Answer;
import io.ferrule.api.table.TableSources.Question;
import io.ferrule.mapping.BadInput;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/** The open questions, omissions and notes of one conversion. Each cause is reported once. */
public final class ConversionReport {
  private static final int MAX_ENTRIES = 200;

  private final Map<String, Question> questions = new LinkedHashMap<>();
  private final Set<String> columns = new LinkedHashSet<>();
  private final Map<String, SortedSet<Integer>> leftOut = new LinkedHashMap<>();
  private final Map<String, SortedSet<Integer>> notes = new LinkedHashMap<>();

  /** Adds a question, unless one with the same first answer is there. */
  public void ask(String text, List<Answer> answers) {
    String first = answers.get(0).option();
    if (questions.size() < MAX_ENTRIES) {
      questions.putIfAbsent(
          first, new Question(first.substring(0, first.indexOf('=')), text, List.copyOf(answers)));
    }
  }

  public void leaveOutColumn(String title) {
    if (columns.size() < MAX_ENTRIES) {
      columns.add(BadInput.quote(title));
    }
  }

  public void leaveOut(int line, String cause) {
    boolean room = leftOut.size() < MAX_ENTRIES || leftOut.containsKey(cause);
    leftOut.computeIfAbsent(room ? cause : "other causes", any -> new TreeSet<>()).add(line);
  }

  public void note(String sentence) {
    if (notes.size() < MAX_ENTRIES) {
      notes.putIfAbsent(sentence, new TreeSet<>());
    }
  }

  public void note(int line, String remark) {
    note(remark);
    notes.getOrDefault(remark, new TreeSet<>()).add(line);
  }

  public List<Question> questions() {
    return List.copyOf(questions.values());
  }

  public List<String> leftOut() {
    List<String> all = new ArrayList<>();
    if (!columns.isEmpty()) {
      all.add((columns.size() == 1 ? "Column " : "Columns ") + String.join(", ", columns));
    }
    leftOut.forEach((cause, lines) -> all.add(withLines(lines, cause)));
    return all;
  }

  public List<String> notes() {
    return notes.entrySet().stream()
        .map(note -> withLines(note.getValue(), note.getKey()))
        .toList();
  }

  private static String withLines(SortedSet<Integer> lines, String text) {
    if (lines.isEmpty()) {
      return text;
    }
    StringBuilder list = new StringBuilder();
    for (int line : lines) {
      if (!lines.contains(line - 1)) {
        list.append(list.isEmpty() ? "" : ", ").append(line);
      } else if (!lines.contains(line + 1)) {
        list.append('-').append(line);
      }
    }
    return (lines.size() == 1 ? "Line " : "Lines ") + list + ": " + text;
  }
}
