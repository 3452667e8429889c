package io.ferrule.api.config;

import java.util.Map;

/**
 * How a port, device or server is doing.
 *
 * @param detail when unwell: the cause, and what to try
 * @param figures counts and timings by name, such as {@code sent} or {@code response-ms}
 */
public record Status(State state, String detail, Map<String, Long> figures) {

  public Status {
    figures = Map.copyOf(figures);
  }

  /** From well to unwell. */
  public enum State {
    OK,
    /** Has had no chance to work yet. */
    WAITING,
    /** Works, but something wants attention. */
    WARNING,
    DOWN
  }
}
