package io.ferrule.api.config;

import java.util.Map;

/**
 * The state and statistics of a port, device or server.
 *
 * @param detail if the state is not OK: the cause, and what to try
 * @param figures statistics: counts and timings by name, such as {@code sent} or {@code
 *     response-ms}
 */
public record Status(State state, String detail, Map<String, Long> figures) {

  public Status {
    figures = Map.copyOf(figures);
  }

  /** The states from best to worst, and then the one of an instance that is switched off. */
  public enum State {
    OK,
    /** Has had no chance to work yet. */
    WAITING,
    /** Works, but something needs attention. */
    WARNING,
    DOWN,
    /** It has {@code enabled = false}. That is no fault, and no {@link Kind} reports it. */
    DISABLED
  }
}
