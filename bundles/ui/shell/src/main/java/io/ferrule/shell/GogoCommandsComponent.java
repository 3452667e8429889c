package io.ferrule.shell;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.spi.ToolProvider;
import org.apache.felix.service.command.CommandSession;
import org.apache.felix.service.command.Descriptor;
import org.apache.felix.service.command.Function;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;

/**
 * The {@code ferrule:} commands of Gogo and Karaf. They print to System.out, which those shells
 * redirect for each command.
 */
@Component(
    service = GogoCommandsComponent.class,
    property = {
      "osgi.command.scope=ferrule",
      "osgi.command.function=status",
      "osgi.command.function=check",
      "osgi.command.function=points",
      "osgi.command.function=read",
      "osgi.command.function=write",
      "osgi.command.function=release",
      "osgi.command.function=trace",
      "osgi.command.function=discover",
      "osgi.command.function=update",
      "osgi.command.function=port"
    })
public final class GogoCommandsComponent {
  private final BundleContext context;
  private final CommandFinder commands;

  @Activate
  public GogoCommandsComponent(BundleContext context) {
    this.context = context;
    commands = new CommandFinder(context);
  }

  @Descriptor("Shows how each port, device and server is doing")
  public void status(String... args) throws InvalidSyntaxException {
    run("status", args);
  }

  @Descriptor("Checks the .cfg files and tables")
  public void check(String... args) throws InvalidSyntaxException {
    run("check", args);
  }

  @Descriptor("Lists points: points [--bad] [TEXT...]")
  public void points(String... args) throws InvalidSyntaxException {
    run("points", args);
  }

  @Descriptor("Reads points: read POINT...")
  public void read(String... args) throws InvalidSyntaxException {
    run("read", args);
  }

  @Descriptor("Writes to the field: write [--priority 1-16] POINT VALUE")
  public void write(String... args) throws InvalidSyntaxException {
    run("write", args);
  }

  @Descriptor("Releases a commanded value: release [--priority 1-16] POINT")
  public void release(String... args) throws InvalidSyntaxException {
    run("release", args);
  }

  @Descriptor("Shows a port's frames: trace [--follow] PORT")
  public void trace(String... args) throws InvalidSyntaxException {
    run("trace", args);
  }

  @Descriptor("Asks a device for its points, and prints its table: discover DEVICE")
  public void discover(String... args) throws InvalidSyntaxException {
    run("discover", args);
  }

  /** In Gogo this hides Felix's {@code update BUNDLE [URL]}, so that form is passed on to it. */
  @Descriptor("Lists the bundles, or updates one: update [FILE.jar | --back BUNDLE]")
  public void update(CommandSession session, String... args) throws Exception {
    List<Object> words = new ArrayList<>(Arrays.asList(args));
    Optional<Bundle> bundle = words.isEmpty() ? Optional.empty() : bundleCalled(args[0]);
    if (bundle.isPresent() && session.get("felix:update") instanceof Function felixUpdate) {
      words.set(0, bundle.get());
      felixUpdate.execute(session, words);
    } else {
      run("update", args);
    }
  }

  private Optional<Bundle> bundleCalled(String word) {
    return Arrays.stream(context.getBundles())
        .filter(it -> Arrays.asList(it.getSymbolicName(), "" + it.getBundleId()).contains(word))
        .findFirst();
  }

  @Descriptor("Shows or changes ports: port [NAME [KEY=VALUE...]]")
  public void port(String... args) throws InvalidSyntaxException {
    run("port", args);
  }

  private void run(String name, String... args) throws InvalidSyntaxException {
    if (Arrays.asList(args).contains(null)) {
      throw new GogoCommandException(
          "an argument is null, or a variable that is not set; put text in single quotes");
    }
    Optional<ServiceReference<ToolProvider>> reference = commands.find(name);
    ToolProvider command =
        reference
            .map(context::getService)
            .orElseThrow(
                () ->
                    new GogoCommandException(
                        "ferrule:" + name + " needs a bundle of Ferrule that is not running"));
    StringWriter err = new StringWriter();
    try {
      PrintWriter out = new PrintWriter(System.out, true, UTF_8);
      if (GogoUser.runCommand(() -> command.run(out, new PrintWriter(err), rejoin(args))) != 0) {
        throw new GogoCommandException(
            err.toString().isBlank() ? "ferrule:" + name + " failed" : err.toString().strip());
      }
    } finally {
      reference.ifPresent(context::ungetService);
    }
  }

  /**
   * Gogo splits {@code name[0]} into a word and a list, which {@code write} could mistake for a
   * value. This joins them again.
   */
  private static String[] rejoin(String... args) {
    List<String> words = new ArrayList<>();
    for (String arg : args) {
      boolean index = !words.isEmpty() && arg.matches("\\[[0-9]+]");
      words.add(index ? words.remove(words.size() - 1) + arg : arg);
    }
    return words.toArray(String[]::new);
  }

  /** Reports a failed command. A Gogo script stops only on an exception. */
  static final class GogoCommandException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    GogoCommandException(String message) {
      super(message, null, false, false);
    }
  }
}
