package io.ferrule.polling.write;

import io.ferrule.api.event.WriteDone;
import io.ferrule.api.event.WriteGate;
import io.ferrule.api.event.WriteRequest;
import io.ferrule.api.point.Write;
import io.ferrule.api.point.WriteResult;
import io.ferrule.api.point.WriteResult.Outcome;
import io.ferrule.api.port.Loop;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Parsers;
import io.ferrule.mapping.WriteLimit;
import io.ferrule.polling.Command;
import io.ferrule.polling.FieldPoint;
import io.ferrule.polling.Job;
import io.ferrule.polling.device.AbstractJob;
import io.ferrule.polling.device.DeviceContext;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A device's writes, in order and at most once each. A request is claimed only as it goes out, so
 * those that a stopping driver has not begun stay with the point database for the next one.
 */
public final class DeviceWriteQueue<A> {
  static final int MOST_WAITING = 1024;

  private final DeviceContext<A> device;
  private final Loop loop;
  private final WriteGate gate;
  private final BiConsumer<Command<A>, Boolean> written;
  private final Runnable jobEnded;
  private final Deque<WriteRequest> waiting = new ArrayDeque<>();

  /** The claimed request, with what is still to send of it. */
  private @Nullable WriteRequest claimed;

  private final Deque<List<Command<A>>> groups = new ArrayDeque<>();
  private int confirmed;

  public DeviceWriteQueue(
      DeviceContext<A> device,
      WriteGate gate,
      BiConsumer<Command<A>, Boolean> written,
      Runnable jobEnded) {
    this.device = device;
    this.loop = device.link().loop();
    this.gate = gate;
    this.written = written;
    this.jobEnded = jobEnded;
  }

  public void add(WriteRequest request) {
    waiting.removeIf(other -> other.id() != request.id() && expired(other));
    if (waiting.stream().anyMatch(other -> other.id() == request.id())) {
      return;
    }
    if (waiting.size() < MOST_WAITING) {
      waiting.add(request);
    } else if (gate.claim(request.id())) {
      report(request, new WriteResult(Outcome.BUSY, "too many writes are waiting"));
    }
  }

  public boolean wanted() {
    return begun() || !waiting.isEmpty();
  }

  /** The values of the requests that have not begun. */
  public Stream<Write> waiting() {
    return waiting.stream().flatMap(request -> request.writes().stream());
  }

  /** Whether any request that is begun or waiting can still meet its deadline. */
  public boolean inTime() {
    return Stream.concat(Stream.ofNullable(claimed), waiting.stream())
        .anyMatch(request -> !expired(request));
  }

  public boolean begun() {
    return claimed != null;
  }

  /** With {@code mayBegin} false, only goes on with a request that is partly written. */
  public Optional<Job<A>> next(boolean mayBegin) {
    if (claimed != null && expired(claimed)) {
      finish(new WriteResult(Outcome.NOT_SENT, "its time ran out"));
    }
    while (mayBegin && claimed == null && !waiting.isEmpty()) {
      WriteRequest request = waiting.remove();
      if (gate.claim(request.id())) {
        begin(request);
      }
    }
    return Optional.ofNullable(claimed)
        .map(request -> new DeviceWriteJob(request, groups.remove()));
  }

  /** Ends the claimed request without sending its remaining groups. */
  public void giveUp(String why) {
    finish(new WriteResult(Outcome.NOT_SENT, why));
  }

  public void failWaiting(String why) {
    while (!waiting.isEmpty()) {
      WriteRequest request = waiting.remove();
      if (gate.claim(request.id())) {
        report(request, new WriteResult(Outcome.NOT_SENT, why));
      }
    }
  }

  private void begin(WriteRequest request) {
    claimed = request;
    confirmed = 0;
    List<Command<A>> commands = new ArrayList<>();
    List<Command<A>> all = new ArrayList<>();
    for (Write write : request.writes()) {
      Optional<FieldPoint<A>> point =
          device
              .pointStates()
              .point(write.point())
              .filter(known -> known.info().access().writable());
      if (point.isEmpty()) {
        finish(new WriteResult(Outcome.NOT_WRITABLE, write.point() + " is not a writable point"));
        return;
      }
      Command<A> command = new Command<>(point.get(), write.value());
      try {
        device.link().check(command);
      } catch (BadInput bad) {
        finish(new WriteResult(Outcome.BAD_VALUE, String.valueOf(bad.getMessage())));
        return;
      }
      WriteLimit limit = point.get().writeLimit();
      all.add(command);
      if (canSpare(command, commands)) {
        continue;
      }
      if (!limit.waitsForTurn() && device.pointStates().tooSoon(command, loop.now())) {
        // A write that waits for its turn does so in the point database, and comes here only then.
        finish(
            new WriteResult(
                Outcome.BUSY,
                write.point()
                    + " was written too recently; its write column allows one write every "
                    + Parsers.print(limit.spacing())));
        return;
      }
      commands.add(command);
    }
    if (!commands.isEmpty()) {
      device.link().planWrites(device.link().writesTogether() ? all : commands).stream()
          .filter(group -> group.stream().anyMatch(commands::contains))
          .forEach(groups::add);
    }
    for (int sent = groups.stream().mapToInt(List::size).sum(); sent < all.size(); sent++) {
      device.onlineState().statistics().count("writes-spared");
    }
    if (groups.isEmpty()) {
      finish(WriteResult.CONFIRMED);
    }
  }

  /** An earlier value of the same request may change what the device holds. */
  private boolean canSpare(Command<A> command, List<Command<A>> before) {
    FieldPoint<A> point = command.point();
    return !device.onlineState().offline()
        && device.pointStates().redundant(device.link(), command)
        && before.stream()
            .map(Command::point)
            .noneMatch(other -> other.equals(point) || device.link().overlap(other, point));
  }

  /** Once part of a request is written, no outcome may say that nothing was sent. */
  private void finish(WriteResult result) {
    WriteRequest request = claimed;
    if (request == null) {
      return;
    }
    claimed = null;
    groups.clear();
    if (confirmed == 0 || result.outcome() == Outcome.CONFIRMED) {
      report(request, result);
    } else {
      Outcome outcome = result.outcome() == Outcome.UNKNOWN ? Outcome.UNKNOWN : Outcome.REJECTED;
      String part = confirmed + " of " + request.writes().size() + " values were written, then: ";
      report(request, new WriteResult(outcome, part + result.reason()));
    }
  }

  private void report(WriteRequest request, WriteResult result) {
    device.bus().send(new WriteDone(request.id(), device.name(), result));
  }

  private boolean expired(WriteRequest request) {
    return loop.now() - request.deadline() >= 0;
  }

  private final class DeviceWriteJob extends AbstractJob implements Job.Write<A> {
    private final WriteRequest request;
    private final List<Command<A>> commands;
    private final long askedAt = loop.now();

    DeviceWriteJob(WriteRequest request, List<Command<A>> commands) {
      super(jobEnded);
      this.request = request;
      this.commands = commands;
    }

    @Override
    public List<Command<A>> commands() {
      return commands;
    }

    @Override
    public boolean expired() {
      return DeviceWriteQueue.this.expired(request);
    }

    @Override
    public void noReply(String why) {
      done(new WriteResult(Outcome.UNKNOWN, why));
    }

    @Override
    public void done(WriteResult result) {
      end(() -> recordResult(result));
    }

    private void recordResult(WriteResult result) {
      if (device.recordWrite(commands, result, askedAt)) {
        boolean taken = result.outcome() == Outcome.CONFIRMED;
        confirmed += taken ? commands.size() : 0;
        commands.forEach(command -> written.accept(command, taken));
      }
      if (result.outcome() != Outcome.CONFIRMED || groups.isEmpty()) {
        finish(result);
      }
    }
  }
}
