package io.ferrule.console.config;

import io.ferrule.api.admin.Administration;
import io.ferrule.api.admin.KindInfo;
import io.ferrule.api.config.Kind;
import io.ferrule.api.config.Plan;
import io.ferrule.api.config.Problem;
import io.ferrule.api.config.Settings;
import io.ferrule.api.config.TableFile;
import io.ferrule.console.http.GatewayServices;
import io.ferrule.console.http.HttpReply;
import io.ferrule.console.http.HttpStatusException;
import io.ferrule.console.http.RequestFields;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Checks a table that nothing uses yet, by letting drivers or servers plan with it. */
public final class TableCheck {
  private static final String TABLE = "table";

  /** If no row tells the protocols apart, the table is taken to be for the most common one. */
  private static final Comparator<Verdict> BEST_FIRST =
      Comparator.comparingInt(Verdict::points)
          .reversed()
          .thenComparing(verdict -> !verdict.pid().contains("modbus"))
          .thenComparing(Verdict::pid);

  private final GatewayServices gateway;

  public TableCheck(GatewayServices gateway) {
    this.gateway = gateway;
  }

  /**
   * What one kind of device or server makes of the table.
   *
   * @param points how many it understood
   */
  record Verdict(String pid, int points, List<Problem> problems) {}

  /** Without a {@code pid}, it answers for the kind that understands most rows. */
  public HttpReply check(RequestFields body) throws HttpStatusException {
    body.only("text", "base64", "name", "pid", "role", "keys");
    byte[] bytes = ChangeRoutes.bytes(body);
    if (bytes.length > Administration.MAX_TABLE) {
      throw new HttpStatusException(
          413, "the table is larger than " + (Administration.MAX_TABLE >> 20) + " MiB");
    }
    String pid = body.text("pid", "");
    Kind.Role role = body.has("role") ? body.choice("role", Kind.Role.class) : Kind.Role.DEVICE;
    Map<String, String> keys = new HashMap<>(body.keys("keys"));
    keys.put(TABLE, body.text("name", "table.csv"));
    // A server's table may leave the device's name to this key.
    keys.putIfAbsent("default.device", "device");

    List<Verdict> verdicts = new ArrayList<>();
    for (KindInfo info : gateway.administration().overview().kinds()) {
      if (pid.isEmpty() ? info.role() == role : info.pid().equals(pid)) {
        gateway
            .kind(info.pid())
            .flatMap(kind -> verdictOf(kind, new TableOnlySettings(keys, bytes)))
            .ifPresent(verdicts::add);
      }
    }
    return HttpReply.json(
        verdicts.stream()
            .min(BEST_FIRST)
            .orElseThrow(
                () -> new HttpStatusException(422, "no running bundle reads such a table")));
  }

  private static Optional<Verdict> verdictOf(Kind<?> kind, TableOnlySettings settings) {
    Plan plan = kind.plan(settings);
    return settings.tableWasRead
        ? Optional.of(
            new Verdict(kind.pid(), plan.points().size() + plan.served().size(), settings.problems))
        : Optional.empty();
  }

  /** Keeps the table's problems, and drops those of the keys, such as the missing port. */
  private static final class TableOnlySettings implements Settings, TableFile {
    private final Map<String, String> keys;
    private final byte[] bytes;
    private final List<Problem> problems = new ArrayList<>();
    private boolean tableWasRead;

    TableOnlySettings(Map<String, String> keys, byte[] bytes) {
      this.keys = keys;
      this.bytes = bytes;
    }

    @Override
    public String name() {
      return "check";
    }

    @Override
    public String get(String key, String fallback) {
      String value = keys.getOrDefault(key, "").strip();
      return value.isEmpty() ? fallback : value;
    }

    @Override
    public Optional<TableFile> table(String key) {
      tableWasRead |= key.equals(TABLE);
      return key.equals(TABLE) ? Optional.of(this) : Optional.empty();
    }

    @Override
    public void error(String key, String message) {
      if (key.equals(TABLE)) {
        report(new Problem(Problem.Severity.ERROR, path(), 0, message));
      }
    }

    @Override
    public void warning(String key, String message) {
      if (key.equals(TABLE)) {
        report(new Problem(Problem.Severity.WARNING, path(), 0, message));
      }
    }

    @Override
    public void report(Problem problem) {
      problems.add(problem);
    }

    @Override
    public String path() {
      return get(TABLE, "table.csv");
    }

    @Override
    public InputStream open() {
      return new ByteArrayInputStream(bytes);
    }
  }
}
