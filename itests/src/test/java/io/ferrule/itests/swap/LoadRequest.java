package io.ferrule.itests.swap;

import io.ferrule.itests.RawModbus;

/** A request that a master repeats. */
interface LoadRequest {

  /** Asks once. Throws if the connection ends or the reply is malformed. */
  Answer send(RawModbus master);

  /** What came back. */
  record Answer(Verdict verdict, String detail) {
    static final Answer GOOD = new Answer(Verdict.GOOD, "");
  }

  /** How an answer is counted. */
  enum Verdict {
    GOOD,
    /** A write got an exception. */
    REFUSED,
    /** Silence, or an exception to a read. */
    FAILED,
    WRONG
  }
}
