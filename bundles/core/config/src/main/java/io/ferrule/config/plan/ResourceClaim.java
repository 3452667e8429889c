package io.ferrule.config.plan;

import io.ferrule.api.admin.Preview.Over;
import io.ferrule.api.config.Kind.Role;
import io.ferrule.api.config.PortUse;
import io.ferrule.api.config.Problem;
import io.ferrule.api.config.Problem.Severity;
import io.ferrule.config.model.ConfigId;
import io.ferrule.config.model.ConfigSource;
import io.ferrule.config.support.MessageText;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The name, resource and port address that an instance occupies. The claim is kept while its kind
 * is absent, so that no other instance takes the port of a driver that is being updated or starts
 * late.
 *
 * @param resource "" if there is none
 * @param shared further ports on which it takes turns, by the key that names each; not stored
 */
public record ResourceClaim(
    ConfigId id, Role role, String resource, @Nullable PortUse use, Map<String, PortUse> shared) {
  public static final String PORT = "port";

  /**
   * The key of a bridge's field port, which exports and imports follow as they do {@link #PORT}.
   */
  public static final String LINE = "line";

  /** Why a claim is refused, and the key that causes it; "" if no single key does. */
  public record Conflict(Over over, String key, String message) {
    public Problem asProblem(ConfigSource source) {
      return source.problem(Severity.ERROR, key, message);
    }
  }

  Optional<Conflict> conflictWith(ResourceClaim holder) {
    if (role == holder.role && id.name().equals(holder.id.name())) {
      String what = MessageText.lower(role.name());
      return conflict(
          Over.NAME,
          "",
          "the name "
              + MessageText.quote(id.name())
              + " is taken by the "
              + what
              + " in "
              + holder.file()
              + "; rename one of the files");
    }
    if (!resource.isEmpty() && resource.equals(holder.resource)) {
      return conflict(
          role == Role.PORT ? Over.PORT : Over.ADDRESS,
          role == Role.PORT ? "device" : "",
          resource + " is already used by " + holder.file());
    }
    if (use != null && holder.use != null && use.port().equals(holder.use.port())) {
      return sharing(use, holder.use, holder.file());
    }
    return otherProtocol(holder);
  }

  private Optional<Conflict> otherProtocol(ResourceClaim holder) {
    for (Map.Entry<String, PortUse> entry : ports().entrySet()) {
      PortUse mine = entry.getValue();
      for (PortUse theirs : holder.ports().values()) {
        if (mine.port().equals(theirs.port()) && !mine.protocol().equals(theirs.protocol())) {
          return conflict(
              Over.PORT,
              entry.getKey(),
              "%s is used for %s by %s; expected a port that is free or used for %s"
                  .formatted(
                      MessageText.quote(mine.port()),
                      theirs.protocol(),
                      holder.file(),
                      mine.protocol()));
        }
      }
    }
    return Optional.empty();
  }

  /** Every port that it uses, by the key that names it. */
  private Map<String, PortUse> ports() {
    Map<String, PortUse> all = new TreeMap<>(shared);
    if (use != null) {
      all.put(PORT, use);
    }
    return all;
  }

  private static Optional<Conflict> sharing(PortUse mine, PortUse theirs, String file) {
    String port = MessageText.quote(mine.port());
    if (!mine.protocol().equals(theirs.protocol())
        || mine.address().isEmpty()
        || theirs.address().isEmpty()) {
      return conflict(
          Over.PORT,
          PORT,
          port
              + " is used for "
              + theirs.protocol()
              + " by "
              + file
              + ", and cannot be shared with this "
              + mine.protocol()
              + "; give each its own port");
    }
    if (mine.address().equals(theirs.address())) {
      return conflict(
          Over.ADDRESS,
          PORT,
          mine.address() + " on " + port + " is taken by " + file + "; give each its own address");
    }
    for (String key : new TreeSet<>(mine.agreed().keySet())) {
      String other = theirs.agreed().get(key);
      if (other != null && !other.equals(mine.agreed().get(key))) {
        return conflict(
            Over.PORT,
            key,
            "must be the same for all on port "
                + port
                + ", and "
                + file
                + " has "
                + MessageText.quote(other));
      }
    }
    return Optional.empty();
  }

  private String file() {
    return id.fileName();
  }

  private static Optional<Conflict> conflict(Over over, String key, String message) {
    return Optional.of(new Conflict(over, key, message));
  }
}
