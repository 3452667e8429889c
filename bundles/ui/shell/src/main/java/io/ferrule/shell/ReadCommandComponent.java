package io.ferrule.shell;

import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Points;
import io.ferrule.api.point.Reading;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.spi.ToolProvider;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/**
 * The {@code read} command: reads points as a server would, so on-demand points are read from their
 * devices.
 */
@Component(service = ToolProvider.class, property = AbstractShellCommand.PROPERTY + "=read")
public final class ReadCommandComponent extends AbstractShellCommand {
  private static final Duration WITHIN = Duration.ofSeconds(10);

  private final Points points;

  @Activate
  public ReadCommandComponent(@Reference Points points) {
    super("read", "POINT...");
    this.points = points;
  }

  @Override
  void execute(List<String> args, PrintWriter out) throws ShellCommandException {
    require(!args.isEmpty());
    Map<String, PointInfo> found = new LinkedHashMap<>();
    for (String name : args) {
      found.put(name, ValueText.find(points, name));
    }
    List<Reading> readings = read(List.copyOf(found.keySet()));
    ReadingTable.print(found, readings, out);
    long bad = readings.stream().filter(reading -> !reading.good()).count();
    if (bad > 0) {
      throw new ShellCommandException("not good: " + bad + " of " + readings.size());
    }
  }

  private List<Reading> read(List<String> names) throws ShellCommandException {
    Optional<CompletionStage<List<Reading>>> fresh = points.refresh(names, WITHIN);
    try {
      return fresh.isEmpty()
          ? points.read(names)
          : fresh.get().toCompletableFuture().get(2 * WITHIN.toSeconds(), TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new ShellCommandException("interrupted");
    } catch (ExecutionException | TimeoutException e) {
      throw new ShellCommandException("the read did not finish in time; see the log");
    }
  }
}
