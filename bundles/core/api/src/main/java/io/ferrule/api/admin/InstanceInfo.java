package io.ferrule.api.admin;

import io.ferrule.api.config.Kind.Role;
import io.ferrule.api.config.PortUse;
import io.ferrule.api.config.Problem;
import io.ferrule.api.config.ServedPoint;
import io.ferrule.api.config.Status;
import io.ferrule.api.point.PointInfo;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * One port, device or server. Keys and tables are those that the user last saved, even if they were
 * refused. Port use, resource and points come from the configuration that is running.
 *
 * @param role empty if its bundle is missing and it has never run
 * @param status down, with the cause, if it does not run
 * @param keys those that are set, in lower case, without {@code name} and without passwords
 * @param secrets the keys that are set to a password
 * @param tables the tables that its keys name
 * @param resource such as a port's serial device; may be empty
 */
public record InstanceInfo(
    String pid,
    String name,
    Optional<Role> role,
    Standing standing,
    Status status,
    List<Problem> problems,
    Map<String, String> keys,
    Set<String> secrets,
    Set<String> tables,
    Optional<PortUse> portUse,
    String resource,
    List<PointInfo> points,
    List<ServedPoint> served) {
  public InstanceInfo {
    problems = List.copyOf(problems);
    keys = Map.copyOf(keys);
    secrets = Set.copyOf(secrets);
    tables = Set.copyOf(tables);
    points = List.copyOf(points);
    served = List.copyOf(served);
  }

  /** Whether its configuration was accepted and is running. */
  public enum Standing {
    RUNNING,
    /** The configuration is refused, and the last good one runs instead. */
    LAST_GOOD,
    /** The configuration is refused, and nothing runs. */
    REFUSED,
    /** No running bundle knows its PID. */
    NO_KIND
  }
}
