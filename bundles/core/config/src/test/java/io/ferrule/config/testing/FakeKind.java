package io.ferrule.config.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ferrule.api.config.Kind;
import io.ferrule.api.config.Kind.Role;
import io.ferrule.api.config.Memory;
import io.ferrule.api.config.Plan;
import io.ferrule.api.config.PlannedRead;
import io.ferrule.api.config.PortUse;
import io.ferrule.api.config.Problem;
import io.ferrule.api.config.Problem.Severity;
import io.ferrule.api.config.ServedPoint;
import io.ferrule.api.config.Settings;
import io.ferrule.api.config.Status;
import io.ferrule.api.event.Message;
import io.ferrule.api.point.Access;
import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.ValueType;
import io.ferrule.api.port.Wire;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/**
 * A port with the keys device and baud, or a device or server with port, unit, table and password.
 * A table has a point on each line, and a line that starts with {@code bad} is an error.
 */
public final class FakeKind implements Kind<FakeKind.FakePlan> {
  public final List<Map<String, FakePlan>> runs = new CopyOnWriteArrayList<>();
  public volatile Consumer<Settings> whenPlanning = settings -> {};
  public volatile Runnable whenRunning = () -> {};

  public volatile Optional<Memory> memory = Optional.empty();

  private final String pid;
  private final Role role;

  public FakeKind(String pid, Role role) {
    this.pid = pid;
    this.role = role;
  }

  public record FakePlan(
      int number,
      Optional<String> resource,
      Optional<PortUse> portUse,
      List<PointInfo> points,
      List<ServedPoint> served,
      Map<String, PortUse> sharedPorts)
      implements Plan {
    @Override
    public Optional<Plan> asTrial(Consumer<Message> listener) {
      return Optional.of(this);
    }

    @Override
    public List<PlannedRead> reads(Wire wire) {
      return points.stream()
          .map(
              point ->
                  new PlannedRead(
                      point.address(),
                      List.of(point.name()),
                      Optional.of(Duration.ofSeconds(1)),
                      Duration.ofMillis(300)))
          .toList();
    }
  }

  public Map<String, FakePlan> running() {
    return runs.isEmpty() ? Map.of() : runs.get(runs.size() - 1);
  }

  @Override
  public String pid() {
    return pid;
  }

  @Override
  public Role role() {
    return role;
  }

  @Override
  public FakePlan plan(Settings settings) {
    whenPlanning.accept(settings);
    if (role == Role.PORT) {
      return new FakePlan(
          number(settings, "baud", "9600"),
          Optional.of(settings.get("device", "")),
          Optional.empty(),
          List.of(),
          List.of(),
          Map.of());
    }
    settings.get("password", "");
    settings.table("numbers");
    int unit = number(settings, "unit", "1");
    PortUse use =
        new PortUse(
            settings.get("port", ""),
            pid,
            "unit " + unit,
            Map.of("framing", settings.get("framing", "rtu")));
    List<PointInfo> points = new ArrayList<>();
    List<ServedPoint> served = new ArrayList<>();
    settings
        .table("table")
        .ifPresent(
            table -> {
              List<String> rows =
                  new BufferedReader(new InputStreamReader(table.open(), UTF_8)).lines().toList();
              for (int line = 1; line <= rows.size(); line++) {
                String row = rows.get(line - 1);
                if (row.startsWith("bad")) {
                  settings.report(
                      new Problem(Severity.ERROR, table.path(), line, "address: no good"));
                } else if (role == Role.SERVER) {
                  served.add(
                      new ServedPoint(
                          row,
                          "holding:" + served.size(),
                          "int16",
                          Access.READ,
                          table.path(),
                          line));
                } else if (!row.startsWith("#")) {
                  points.add(PointInfo.readOnly(row, ValueType.REAL, "R" + points.size(), "", ""));
                }
              }
            });
    String line = role == Role.SERVER ? settings.get("line", "") : "";
    Map<String, PortUse> shared =
        line.isEmpty()
            ? Map.of()
            : Map.of("line", new PortUse(line, "io.ferrule.meter", "any", Map.of()));
    return new FakePlan(unit, Optional.empty(), Optional.of(use), points, served, shared);
  }

  private static int number(Settings settings, String key, String fallback) {
    String text = settings.get(key, fallback);
    if (!text.matches("[0-9]{1,9}")) {
      settings.error(key, "expected a number, found " + text);
      return 0;
    }
    return Integer.parseInt(text);
  }

  @Override
  public void run(Map<String, FakePlan> plans) {
    whenRunning.run();
    runs.add(plans);
  }

  @Override
  public Optional<Memory> memory(FakePlan plan) {
    return memory;
  }

  @Override
  public Status status(String name) {
    return new Status(Status.State.WARNING, "trouble\033[2J at " + name, Map.of("sent", 3L));
  }
}
