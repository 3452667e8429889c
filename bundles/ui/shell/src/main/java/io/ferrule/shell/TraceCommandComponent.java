package io.ferrule.shell;

import io.ferrule.api.admin.Administration;
import io.ferrule.api.port.Ports;
import io.ferrule.api.port.TracedFrame;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.locks.LockSupport;
import java.util.spi.ToolProvider;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** Prints a port's recent frames, and then, if asked, each one as it passes. */
@Component(service = ToolProvider.class, property = AbstractShellCommand.PROPERTY + "=trace")
public final class TraceCommandComponent extends AbstractShellCommand {
  private static final long POLL_NANOS = Duration.ofMillis(50).toNanos();

  private final Ports ports;
  private final Administration administration;
  private volatile boolean stopped;

  @Activate
  public TraceCommandComponent(@Reference Ports ports, @Reference Administration administration) {
    super("trace", "[--follow] PORT");
    this.ports = ports;
    this.administration = administration;
  }

  @Deactivate
  void deactivate() {
    stopped = true;
  }

  @Override
  void execute(List<String> args, PrintWriter out) throws ShellCommandException {
    boolean follow = args.remove("--follow") || args.remove("-f");
    require(args.size() == 1);
    String port = PortCommandComponent.find(administration, args.get(0)).name();
    DateTimeFormatter clock =
        DateTimeFormatter.ofPattern("HH:mm:ss.SSS", Locale.ROOT).withZone(ZoneId.systemDefault());
    long last = 0;
    do {
      for (TracedFrame frame : ports.trace(port, last)) {
        if (last > 0 && frame.sequence() > last + 1) {
          out.println("(" + (frame.sequence() - last - 1) + " frames passed too fast to be shown)");
        }
        out.println(TerminalOutput.printable(clock.format(frame.time()) + "  " + describe(frame)));
        last = frame.sequence();
      }
    } while (follow && keepFollowing(out));
    if (last == 0 && !follow) {
      out.println("No frame has passed on this port yet.");
    }
  }

  private boolean keepFollowing(PrintWriter out) throws ShellCommandException {
    boolean readerLeft = out.checkError();
    LockSupport.parkNanos(POLL_NANOS);
    if (stopped) {
      throw new ShellCommandException(
          "the trace has ended, since a bundle that it needs was stopped");
    }
    return !readerLeft && !Thread.currentThread().isInterrupted();
  }

  private static String describe(TracedFrame frame) {
    return String.format(
            "%-8s  %s  %s  %s",
            TerminalOutput.word(frame.direction()), frame.channel(), frame.hex(), frame.meaning())
        .stripTrailing();
  }
}
