package io.ferrule.modbus.slave;

import io.ferrule.api.port.Channel;
import io.ferrule.api.port.Loop;
import io.ferrule.api.port.Loop.Timer;
import io.ferrule.modbus.Direction;
import io.ferrule.modbus.ExceptionCode;
import io.ferrule.modbus.Frame;
import io.ferrule.modbus.Framing;
import io.ferrule.modbus.Octets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Modbus TCP on one connection. Transaction numbers tie replies to requests, so several may be open
 * and each is answered when it is ready. A write waits for all earlier writes, and a read for the
 * earlier writes to its unit.
 */
final class TcpSession implements Session {
  /** Further requests wait in the channel, and behind that in the client's socket. */
  static final int MOST_OPEN = 16;

  private final Channel channel;
  private final Octets in;
  private final Loop loop;
  private final Units units;
  private final Handover handover;
  private final Retries retries;
  private final long expiredBefore;
  private final List<Open> open = new ArrayList<>();
  private final Runnable advance = this::received;
  private Timer turnaround = Timer.NONE;
  private boolean advancing;
  private boolean over;

  private record Open(Frame request, Job job, long answerAt) {}

  TcpSession(Channel channel, PortRules rules, Units units, Handover handover) {
    this.channel = channel;
    this.in = Octets.of(channel);
    this.loop = units.loop();
    this.units = units;
    this.handover = handover;
    this.retries = new Retries(units);
    this.expiredBefore = loop.now() - rules.expiry().toNanos();
  }

  @Override
  public void received() {
    if (advancing || over) {
      return;
    }
    advancing = true;
    try {
      do {
        serveOpen();
      } while (!over && open.size() < MOST_OPEN && takeRequest());
    } finally {
      advancing = false;
    }
    handover.progress();
  }

  @Override
  public void end() {
    over = true;
    turnaround.cancel();
    List<Open> unanswered = List.copyOf(open);
    open.clear();
    unanswered.forEach(each -> each.job().leave(advance));
    retries.bequeath();
  }

  @Override
  public boolean idle() {
    return open.stream().noneMatch(each -> each.job().writes());
  }

  /** Newest first, as the end of one write starts the next. */
  @Override
  public void withdrawWrites() {
    List<Open> all = List.copyOf(open);
    for (int i = all.size() - 1; i >= 0; i--) {
      all.get(i).job().withdraw();
    }
  }

  @Override
  public void resume(OpenReads.Read read) {
    Unit unit = units.overTcp(read.frame().unit());
    if (unit != null) {
      begin(
          read.frame(),
          new Job(unit, read.frame(), channel.label(), read.askedAt()),
          read.askedAt());
    }
  }

  @Override
  public void conclude(OpenReads reads) {
    over = true;
    open.removeIf(
        each ->
            !each.job().writes()
                && reads.add(
                    channel,
                    Framing.TCP,
                    new OpenReads.Read(each.request(), each.job().heardAt())));
    withdrawWrites();
    List.copyOf(open).forEach(each -> each.job().abort());
    List<Open> unanswered = List.copyOf(open);
    open.clear();
    unanswered.forEach(this::answer);
  }

  /** Takes one frame from the channel; false if there is none to take. */
  private boolean takeRequest() {
    int length = Framing.TCP.measure(in, 0, Direction.REQUEST);
    if (length == Framing.INCOMPLETE) {
      return false;
    }
    if (length == Framing.INVALID) {
      // Nothing marks where the next frame starts, and a guess could land inside a write's data.
      drop(channel.available(), Counter.BAD_FRAMES, "not a Modbus TCP header");
      channel.close("it sent something other than Modbus TCP; check the master's framing");
      return false;
    }
    long endedAt = channel.arrivedAt(length - 1);
    if (!Framing.TCP.intact(in, 0, length)) {
      drop(length, Counter.BAD_FRAMES, "the protocol number is not Modbus's 0");
    } else if (endedAt - expiredBefore < 0) {
      drop(length, Counter.EXPIRED, "too old: the master has stopped waiting");
    } else if (handover.begun() && staysForNextHolder(Framing.TCP.decode(channel.copy(length)))) {
      handover.requestLeft();
      return false;
    } else {
      long beganAt = channel.arrivedAt(0);
      accept(Framing.TCP.decode(channel.take(length)), beganAt, endedAt);
    }
    return true;
  }

  private boolean staysForNextHolder(Frame frame) {
    return frame.writes() && retries.repeatedBy(frame) == null;
  }

  private void accept(Frame frame, long beganAt, long endedAt) {
    units.count(Counter.FRAMES);
    Unit unit = units.overTcp(frame.unit());
    if (unit == null) {
      units.count(Counter.UNKNOWN_UNITS);
      if (units.anyGivesExceptions()) {
        send(frame, ExceptionCode.GATEWAY_PATH_UNAVAILABLE.reply(frame.function()));
      }
      return;
    }
    unit.count(Counter.REQUESTS);
    Job job = retries.repeatedBy(frame);
    if (job == null) {
      job = new Job(unit, frame, channel.label(), beganAt);
    }
    retries.remember(job);
    begin(frame, job, endedAt);
  }

  private void begin(Frame frame, Job job, long endedAt) {
    job.await(advance);
    open.add(
        new Open(
            frame, job, endedAt + job.unit().plan().turnaround().nanos(channel.characterTime())));
  }

  private void serveOpen() {
    int index = 0;
    while (index < open.size()) {
      Open next = open.get(index);
      if (!heldBack(index)) {
        next.job().start();
      }
      if (next.job().done() && turnedAround(next)) {
        open.remove(index);
        answer(next);
      } else {
        index++;
      }
    }
  }

  private boolean heldBack(int index) {
    Job job = open.get(index).job();
    for (int i = 0; i < index; i++) {
      Job earlier = open.get(i).job();
      if (earlier.writes()
          && !earlier.done()
          && (job.writes() || job.unit().number() == earlier.unit().number())) {
        return true;
      }
    }
    return false;
  }

  private boolean turnedAround(Open request) {
    long left = request.answerAt() - loop.now();
    if (left > 0 && turnaround == Timer.NONE) {
      turnaround =
          loop.schedule(
              Duration.ofNanos(left),
              () -> {
                turnaround = Timer.NONE;
                received();
              });
    }
    return left <= 0;
  }

  private void answer(Open request) {
    send(request.request(), request.job().deliver());
  }

  private void send(Frame request, byte @Nullable [] pdu) {
    if (pdu != null) {
      channel.send(Framing.TCP.encode(request.reply(pdu)));
    }
  }

  private void drop(int count, Counter counter, String why) {
    channel.drop(count, why);
    units.count(counter);
  }
}
