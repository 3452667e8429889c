package io.ferrule.api.admin;

import io.ferrule.api.config.Problem;
import java.util.List;

/**
 * What a change does, or why it is refused.
 *
 * @param differences empty if it changes nothing
 * @param problems with the file and line, which for a table is its row
 * @param basis identifies the configuration that the change was compared with; pass it to {@link
 *     Administration#apply}
 */
public record Preview(
    List<Difference> differences,
    List<Collision> collisions,
    List<Problem> problems,
    String basis) {
  public Preview {
    differences = List.copyOf(differences);
    collisions = List.copyOf(collisions);
    problems = List.copyOf(problems);
  }

  /** Whether there is no collision and no error. */
  public boolean acceptable() {
    return collisions.isEmpty()
        && problems.stream().noneMatch(problem -> problem.severity() == Problem.Severity.ERROR);
  }

  /**
   * What happens to one port, device, server or table.
   *
   * @param subject its display name, such as {@code device meter} or {@code table meter.csv}
   * @param details a line for each key and point that changes, cut short after 200; no passwords
   */
  public record Difference(Action action, String subject, List<String> details) {
    public Difference {
      details = List.copyOf(details);
    }
  }

  /** Whether the subject is added, changed or removed. */
  public enum Action {
    ADD,
    CHANGE,
    REMOVE
  }

  /**
   * A conflict: two configurations use the same name, port or address.
   *
   * @param subject the one that is refused, as in {@link Difference}
   */
  public record Collision(Over over, String subject, String message) {}

  /** What a collision is about. */
  public enum Over {
    NAME,
    PORT,
    ADDRESS
  }
}
