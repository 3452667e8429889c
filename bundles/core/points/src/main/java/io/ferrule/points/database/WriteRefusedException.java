package io.ferrule.points.database;

import io.ferrule.api.point.WriteResult;

/** A write is refused before it is sent. The message says why. */
final class WriteRefusedException extends Exception {
  private static final long serialVersionUID = 1L;
  private final WriteResult.Outcome outcome;

  WriteRefusedException(WriteResult.Outcome outcome, String reason) {
    super(reason, null, false, false);
    this.outcome = outcome;
  }

  WriteResult result() {
    return new WriteResult(outcome, String.valueOf(getMessage()));
  }
}
