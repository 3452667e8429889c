package io.ferrule.itests.model.check;

import io.ferrule.itests.model.sequence.Words;

/** One broken promise. */
public record Violation(Rule rule, String detail) {
  static Violation at(long time, Rule rule, String detail) {
    return new Violation(rule, "at " + time / History.millis(1) + " ms, " + detail);
  }

  @Override
  public String toString() {
    return Words.of(rule) + ": " + detail;
  }
}
