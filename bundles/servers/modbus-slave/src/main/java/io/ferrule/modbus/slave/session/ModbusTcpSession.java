package io.ferrule.modbus.slave.session;

import io.ferrule.api.port.Channel;
import io.ferrule.api.port.Loop;
import io.ferrule.api.port.Loop.Timer;
import io.ferrule.modbus.Direction;
import io.ferrule.modbus.ExceptionCode;
import io.ferrule.modbus.Frame;
import io.ferrule.modbus.Framing;
import io.ferrule.modbus.Octets;
import io.ferrule.modbus.pdu.response.ExceptionResponse;
import io.ferrule.modbus.slave.settings.SlavePortSettings;
import io.ferrule.modbus.slave.unit.DiagnosticCounter;
import io.ferrule.modbus.slave.unit.SlaveTransaction;
import io.ferrule.modbus.slave.unit.SlaveUnit;
import io.ferrule.modbus.slave.unit.SlaveUnitRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Modbus TCP on one connection. Transaction numbers tie replies to requests, so several may be open
 * and each is answered when it is ready. A write waits for all earlier writes, and a read for the
 * earlier writes to its unit. Neither waits for a deferred write.
 */
final class ModbusTcpSession implements ModbusSession {
  /** Further requests wait in the channel, and behind that in the client's socket. */
  static final int MAX_OPEN = 16;

  private final Channel channel;
  private final Octets in;
  private final Loop loop;
  private final SlaveUnitRegistry units;
  private final SlavePortHandover handover;
  private final WriteRetryDetector retries;
  private final long expiredBefore;
  private final List<OpenRequest> open = new ArrayList<>();
  private final Runnable advance = this::received;
  private Timer turnaround = Timer.NONE;
  private boolean advancing;
  private boolean over;

  private record OpenRequest(Frame request, SlaveTransaction transaction, long answerAt) {}

  ModbusTcpSession(
      Channel channel,
      SlavePortSettings settings,
      SlaveUnitRegistry units,
      SlavePortHandover handover) {
    this.channel = channel;
    this.in = Octets.of(channel);
    this.loop = units.loop();
    this.units = units;
    this.handover = handover;
    this.retries = new WriteRetryDetector(units, channel.label());
    this.expiredBefore = loop.now() - settings.expiry().toNanos();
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
      } while (!over && open.size() < MAX_OPEN && takeRequest());
    } finally {
      advancing = false;
    }
    handover.progress();
  }

  @Override
  public void end() {
    over = true;
    turnaround.cancel();
    List<OpenRequest> unanswered = List.copyOf(open);
    open.clear();
    unanswered.forEach(each -> each.transaction().leave(advance));
    retries.connectionClosed();
  }

  @Override
  public boolean idle() {
    return open.stream().noneMatch(each -> each.transaction().writes());
  }

  /** Newest first, as the end of one write starts the next. */
  @Override
  public void withdrawWrites() {
    List<OpenRequest> all = List.copyOf(open);
    for (int i = all.size() - 1; i >= 0; i--) {
      all.get(i).transaction().withdraw();
    }
  }

  @Override
  public void resume(UnansweredReads.UnansweredRead read) {
    SlaveUnit unit = units.overTcp(read.frame().unit());
    if (unit != null) {
      begin(
          read.frame(),
          new SlaveTransaction(unit, read.frame(), channel.label(), read.askedAt()),
          read.askedAt());
    }
  }

  @Override
  public void handOver(UnansweredReads reads) {
    over = true;
    open.removeIf(
        each ->
            !each.transaction().writes()
                && reads.add(
                    channel,
                    Framing.TCP,
                    new UnansweredReads.UnansweredRead(
                        each.request(), each.transaction().receivedAt())));
    withdrawWrites();
    List.copyOf(open).forEach(each -> each.transaction().abort());
    List<OpenRequest> unanswered = List.copyOf(open);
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
      drop(channel.available(), DiagnosticCounter.BAD_FRAMES, "not a Modbus TCP header");
      channel.close("it sent something other than Modbus TCP; check the master's framing");
      return false;
    }
    long endedAt = channel.arrivedAt(length - 1);
    if (!Framing.TCP.intact(in, 0, length)) {
      drop(
          length,
          DiagnosticCounter.BAD_FRAMES,
          "not Modbus: the protocol id in the TCP header is not 0");
    } else if (endedAt - expiredBefore < 0) {
      drop(length, DiagnosticCounter.EXPIRED, "too old: the master has stopped waiting");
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
    units.count(DiagnosticCounter.FRAMES);
    SlaveUnit unit = units.overTcp(frame.unit());
    if (unit == null) {
      units.count(DiagnosticCounter.UNKNOWN_UNITS);
      if (units.anyGivesExceptions()) {
        send(
            frame,
            new ExceptionResponse(frame.function(), ExceptionCode.GATEWAY_PATH_UNAVAILABLE)
                .encode());
      }
      return;
    }
    unit.count(DiagnosticCounter.REQUESTS);
    SlaveTransaction transaction = retries.repeatedBy(frame);
    if (transaction == null) {
      transaction = new SlaveTransaction(unit, frame, channel.label(), beganAt);
    }
    retries.remember(transaction);
    begin(frame, transaction, endedAt);
  }

  private void begin(Frame frame, SlaveTransaction transaction, long endedAt) {
    transaction.await(advance);
    open.add(
        new OpenRequest(
            frame,
            transaction,
            endedAt + transaction.unit().plan().turnaround().nanos(channel.characterTime())));
  }

  private void serveOpen() {
    int index = 0;
    while (index < open.size()) {
      OpenRequest next = open.get(index);
      if (!heldBack(index)) {
        next.transaction().start();
      }
      if (next.transaction().done() && turnedAround(next)) {
        open.remove(index);
        answer(next);
      } else {
        index++;
      }
    }
  }

  private boolean heldBack(int index) {
    SlaveTransaction transaction = open.get(index).transaction();
    for (int i = 0; i < index; i++) {
      SlaveTransaction earlier = open.get(i).transaction();
      if (earlier.writes()
          && !earlier.done()
          && !earlier.deferred()
          && (transaction.writes() || transaction.unit().number() == earlier.unit().number())) {
        return true;
      }
    }
    return false;
  }

  private boolean turnedAround(OpenRequest request) {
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

  private void answer(OpenRequest request) {
    send(request.request(), request.transaction().deliver());
  }

  private void send(Frame request, byte @Nullable [] pdu) {
    if (pdu != null) {
      channel.send(Framing.TCP.encode(request.reply(pdu)));
    }
  }

  private void drop(int count, DiagnosticCounter counter, String why) {
    channel.drop(count, why);
    units.count(counter);
  }
}
