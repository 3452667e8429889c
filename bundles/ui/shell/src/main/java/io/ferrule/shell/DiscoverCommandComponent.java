package io.ferrule.shell;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.ferrule.api.admin.Administration;
import io.ferrule.api.admin.InstanceInfo;
import io.ferrule.api.config.Discovered;
import io.ferrule.api.config.Discovery;
import io.ferrule.api.config.Kind;
import io.ferrule.internal.text.SpreadsheetCell;
import io.ferrule.shell.AbstractShellCommand.ShellCommandException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/**
 * The {@code discover} command: asks a device for its points, through the {@link Discovery} of any
 * driver. The table goes to the output and all else to the errors, so the output can be saved.
 */
@Component(service = ToolProvider.class, property = AbstractShellCommand.PROPERTY + "=discover")
public final class DiscoverCommandComponent extends AbstractShellCommand {
  private static final Duration PROGRESS_INTERVAL = Duration.ofSeconds(2);

  /** The launcher passes the parameter that discover.ini declares with this in front. */
  private static final String KEY = "device=";

  private final Administration administration;
  private final List<Discovery> discoveries = new CopyOnWriteArrayList<>();

  @Activate
  public DiscoverCommandComponent(@Reference Administration administration) {
    super("discover", "DEVICE");
    this.administration = administration;
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  void addDiscovery(Discovery discovery) {
    discoveries.add(discovery);
  }

  void removeDiscovery(Discovery discovery) {
    discoveries.remove(discovery);
  }

  @Override
  void execute(List<String> args, PrintWriter out) throws ShellCommandException {
    execute(args, out, out);
  }

  @Override
  void execute(List<String> args, PrintWriter out, PrintWriter err) throws ShellCommandException {
    require(args.size() == 1);
    String name = args.get(0).substring(args.get(0).startsWith(KEY) ? KEY.length() : 0);
    String pid = device(name).pid();
    Discovery discovery =
        discoveries.stream()
            .filter(each -> each.pid().equals(pid))
            .findFirst()
            .orElseThrow(
                () ->
                    new ShellCommandException("the driver of " + name + " cannot discover points"));
    Discovered found = await(discovery.discover(name), err);
    if (!found.rows().isEmpty()) {
      print(found, out);
    }
    found.notes().forEach(note -> err.println(TerminalOutput.printable(name + ": " + note)));
    if (!found.failure().isEmpty()) {
      String incomplete = found.rows().isEmpty() ? "" : "the table is incomplete, because ";
      throw new ShellCommandException(name + ": " + incomplete + found.failure());
    }
    err.println(TerminalOutput.printable(name + ": points found: " + found.rows().size()));
  }

  private InstanceInfo device(String name) throws ShellCommandException {
    List<InstanceInfo> devices =
        administration.overview().instances().stream()
            .filter(instance -> instance.role().equals(Optional.of(Kind.Role.DEVICE)))
            .toList();
    String known = devices.stream().map(InstanceInfo::name).collect(Collectors.joining(", "));
    return devices.stream()
        .filter(device -> device.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new ShellCommandException(
                    "no device is called \"%s\"; %s"
                        .formatted(
                            name,
                            known.isEmpty() ? "there are none" : "the devices are: " + known)));
  }

  /** Stops the search if the user leaves. */
  private static Discovered await(Discovery.Search search, PrintWriter err)
      throws ShellCommandException {
    CompletableFuture<Discovered> result = search.result().toCompletableFuture();
    String shown = "";
    while (!err.checkError()) {
      try {
        return result.get(PROGRESS_INTERVAL.toMillis(), TimeUnit.MILLISECONDS);
      } catch (TimeoutException stillRunning) {
        String progress = search.progress();
        if (!progress.equals(shown)) {
          err.println(TerminalOutput.printable(progress));
          shown = progress;
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        break;
      } catch (ExecutionException e) {
        throw new ShellCommandException("the driver failed: " + e.getCause());
      }
    }
    search.cancel();
    throw new ShellCommandException("the discovery was stopped");
  }

  private static void print(Discovered found, PrintWriter out) {
    StringWriter text = new StringWriter();
    try (CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.PLATFORM).build(text)) {
      csv.writeRecord(found.columns());
      for (List<String> row : found.rows()) {
        csv.writeRecord(
            row.stream()
                .map(TerminalOutput::printable)
                .map(SpreadsheetCell::escapeFormula)
                .toList());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    out.print(text);
    out.flush();
  }
}
