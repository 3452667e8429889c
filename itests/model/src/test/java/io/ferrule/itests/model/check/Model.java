package io.ferrule.itests.model.check;

import java.util.ArrayList;
import java.util.List;

/** Judges a history. */
public final class Model {
  private Model() {}

  public static List<Violation> check(History history) {
    List<Violation> found = new ArrayList<>();
    PriorityModel priorities = new PriorityModel(history);
    new AnswerRules(history, priorities, found).check();
    new FieldWriteRules(history, priorities, found).check();
    new ReadRules(history, priorities, found).check();
    return found;
  }
}
