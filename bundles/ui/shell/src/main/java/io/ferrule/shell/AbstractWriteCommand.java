package io.ferrule.shell;

import io.ferrule.api.point.PendingWrite;
import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Points;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.Write;
import io.ferrule.api.point.WriteResult;
import io.ferrule.internal.user.CurrentUser;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * The common part of {@code write} and {@code release}: sends one request and reports its outcome.
 */
abstract class AbstractWriteCommand extends AbstractShellCommand {
  private static final Duration WITHIN = Duration.ofSeconds(10);

  private final Points points;
  private final boolean releases;

  AbstractWriteCommand(Points points, boolean releases) {
    super(releases ? "release" : "write", "[--priority 1-16] POINT" + (releases ? "" : " VALUE"));
    this.points = points;
    this.releases = releases;
  }

  @Override
  final void execute(List<String> args, PrintWriter out) throws ShellCommandException {
    int priority = takePriority(args);
    // Otherwise a mistyped option could be written to a text point.
    require(
        args.size() == (releases ? 1 : 2) && args.stream().noneMatch(arg -> arg.startsWith("--")));
    String point = args.get(0);
    PointInfo info = ValueText.find(points, point);
    Value value = releases ? null : ValueText.parse(point, info, args.get(1));
    String origin = CurrentUser.shellOrigin();
    PendingWrite pending =
        priority == 0
            ? points.write(List.of(new Write(point, value)), origin, WITHIN)
            : points.command(point, priority, value, origin, WITHIN);
    WriteResult result = await(pending);
    String verdict =
        switch (result.outcome()) {
          case CONFIRMED -> "";
          case UNKNOWN -> "outcome unknown, so read it before you try again";
          case REJECTED -> "refused by the device";
          case NOT_WRITABLE, BAD_VALUE, BUSY, NOT_SENT -> "not written";
        };
    if (!verdict.isEmpty()) {
      throw new ShellCommandException(point + ": " + verdict + "; " + result.reason());
    }
    String what = releases ? "released" : (ValueText.show(info, value) + " " + info.unit()).strip();
    out.println(
        TerminalOutput.printable(
            point
                + ": "
                + what
                + (priority == 0 ? ", confirmed" : describePriority(point, info, priority))));
  }

  /**
   * Says which priority is in control. A value below the highest priority is stored, but not sent
   * to the device.
   */
  private String describePriority(String point, PointInfo info, int priority) {
    return " at priority "
        + priority
        + points.priorities(point).entrySet().stream()
            .min(Map.Entry.comparingByKey())
            .map(
                top ->
                    top.getKey() == priority
                        ? ", confirmed"
                        : "; priority "
                            + top.getKey()
                            + " is in command, with "
                            + ValueText.show(info, top.getValue()))
            .orElse("; no priority is in command");
  }

  private int takePriority(List<String> args) throws ShellCommandException {
    int at = args.indexOf("--priority");
    if (at < 0) {
      return 0;
    }
    args.remove(at);
    require(at < args.size() && args.get(at).matches("[1-9]|1[0-6]"));
    return Integer.parseInt(args.remove(at));
  }

  private static WriteResult await(PendingWrite pending) {
    try {
      return pending.result().toCompletableFuture().get(6 * WITHIN.toSeconds(), TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return giveUp(pending, "the command was interrupted");
    } catch (ExecutionException | TimeoutException e) {
      return giveUp(pending, "no result came");
    }
  }

  private static WriteResult giveUp(PendingWrite pending, String why) {
    return new WriteResult(
        pending.withdraw() ? WriteResult.Outcome.NOT_SENT : WriteResult.Outcome.UNKNOWN, why);
  }
}
