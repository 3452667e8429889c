package io.ferrule.modbus.slave.session;

import io.ferrule.api.port.Channel;
import io.ferrule.api.port.Loop;
import io.ferrule.api.port.Loop.Timer;
import io.ferrule.modbus.Direction;
import io.ferrule.modbus.Frame;
import io.ferrule.modbus.Framing;
import io.ferrule.modbus.Octets;
import io.ferrule.modbus.slave.serial.AsciiFrameScanner;
import io.ferrule.modbus.slave.serial.ReplyEchoFilter;
import io.ferrule.modbus.slave.serial.RtuFrameScanner;
import io.ferrule.modbus.slave.serial.RtuTiming;
import io.ferrule.modbus.slave.serial.SerialFrameScanner;
import io.ferrule.modbus.slave.settings.SlavePortSettings;
import io.ferrule.modbus.slave.unit.DiagnosticCounter;
import io.ferrule.modbus.slave.unit.SlaveTransaction;
import io.ferrule.modbus.slave.unit.SlaveUnit;
import io.ferrule.modbus.slave.unit.SlaveUnitRegistry;
import java.time.Duration;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An RTU or ASCII session, on a serial line or through TCP. Only their order links a reply to its
 * request, so only the master's last request is served, and any later frame cancels it.
 */
final class ModbusSerialSession implements ModbusSession {
  /** Fewer unreadable bytes than this cannot have been a request. */
  private static final int SHORTEST_FRAME = 4;

  private final Channel channel;
  private final Framing framing;
  private final Loop loop;
  private final SlaveUnitRegistry units;
  private final SlavePortHandover handover;
  private final RtuTiming timing;
  private final ReplyEchoFilter echo;
  private final SerialFrameScanner scanner;
  private final WriteRetryDetector retries;
  private final Runnable advance = this::advance;
  private @Nullable SlaveTransaction current;
  private long askedAt;
  private Timer silence = Timer.NONE;
  private Timer turnaround = Timer.NONE;

  ModbusSerialSession(
      Channel channel,
      SlavePortSettings settings,
      SlaveUnitRegistry units,
      SlavePortHandover handover,
      ReplyEchoFilter echo) {
    this.channel = channel;
    this.framing = settings.framingOn(channel.medium());
    this.loop = units.loop();
    this.units = units;
    this.handover = handover;
    this.echo = echo;
    this.timing = RtuTiming.on(channel, settings);
    this.retries = new WriteRetryDetector(units, channel.label());
    this.scanner =
        framing == Framing.RTU
            ? new RtuFrameScanner(channel, timing, units::serves, echo, this::dropNoise)
            : new AsciiFrameScanner(Octets.of(channel), this::dropNoise);
  }

  @Override
  public void received() {
    silence.cancel();
    silence = Timer.NONE;
    long now = loop.now();
    for (int length = scanner.next(now); length > 0; length = scanner.next(now)) {
      if (!handleFrame(length, now)) {
        return;
      }
    }
    if (channel.available() > 0) {
      watchSilence(now);
    }
    advance();
  }

  @Override
  public void end() {
    silence.cancel();
    abandon();
    retries.connectionClosed();
  }

  @Override
  public boolean idle() {
    return current == null || !current.writes();
  }

  @Override
  public void withdrawWrites() {
    if (current != null) {
      current.withdraw();
    }
  }

  @Override
  public void resume(UnansweredReads.UnansweredRead read) {
    SlaveUnit unit = units.get(read.frame().unit());
    if (unit != null) {
      askedAt = read.askedAt();
      current = new SlaveTransaction(unit, read.frame(), channel.label(), askedAt);
      current.await(advance);
    }
  }

  @Override
  public void handOver(UnansweredReads reads) {
    if (current != null
        && !current.writes()
        && reads.add(
            channel, framing, new UnansweredReads.UnansweredRead(current.frame(), askedAt))) {
      current = null;
    }
    if (current != null) {
      current.abort();
    }
    if (current != null && !receivedSinceRequest(channel.available())) {
      answer(current);
    }
    abandon();
  }

  /** Handles the first frame in the channel; false if it is left for the port's next holder. */
  private boolean handleFrame(int length, long now) {
    byte[] bytes = channel.copy(length);
    long arrivedAt = channel.arrivedAt(length - 1);
    if (echo.isEcho(bytes, channel.arrivedAt(0), timing)) {
      channel.drop(length, "our own reply came back; set echo = true on the port");
      units.count(DiagnosticCounter.ECHOES);
      return true;
    }
    Frame frame = framing.decode(bytes);
    boolean ours = units.serves(frame.unit()) && isRequest(frame);
    SlaveTransaction repeated =
        current != null && retries.repeats(frame, current) ? current : retries.repeatedBy(frame);
    if (repeated != current) {
      abandon();
    }
    if (ours && repeated == null && handover.begun() && frame.writes()) {
      handover.requestLeft();
      return false;
    }
    scanner.taken(bytes);
    units.count(DiagnosticCounter.FRAMES);
    if (ours && now - arrivedAt > timing.expiry()) {
      channel.drop(length, "too old: the master has stopped waiting");
      units.count(DiagnosticCounter.EXPIRED);
    } else {
      channel.take(length);
      if (ours) {
        accept(frame, repeated, arrivedAt);
      }
    }
    return true;
  }

  private void accept(Frame frame, @Nullable SlaveTransaction repeated, long arrivedAt) {
    SlaveUnit unit = units.get(frame.unit());
    if (unit == null) {
      retries.forget();
      units.broadcast(frame, channel.label(), arrivedAt);
      return;
    }
    unit.count(DiagnosticCounter.REQUESTS);
    askedAt = arrivedAt;
    if (current == null) {
      current =
          repeated != null
              ? repeated
              : new SlaveTransaction(unit, frame, channel.label(), arrivedAt);
      current.await(advance);
      retries.remember(current);
    }
  }

  /** Moves the current request on as far as it can go: start, wait, turnaround, reply. */
  private void advance() {
    SlaveTransaction transaction = current;
    if (transaction == null || !lineIsFree()) {
      return;
    }
    transaction.start();
    if (current != transaction || !transaction.done()) {
      return;
    }
    turnaround.cancel();
    turnaround = Timer.NONE;
    long wait = transaction.unit().plan().turnaround().nanos(channel.characterTime());
    long left = wait == 0 ? 0 : askedAt + wait - loop.now();
    if (left > 0) {
      turnaround = loop.schedule(Duration.ofNanos(left), advance);
    } else {
      answer(transaction);
    }
  }

  /** Bytes that follow a request may be the next one; {@link #watchSilence} comes back to them. */
  private boolean lineIsFree() {
    int waiting = channel.available();
    return !receivedSinceRequest(waiting)
        || (waiting < SHORTEST_FRAME
            && loop.now() - channel.arrivedAt(waiting - 1) >= timing.gap());
  }

  private boolean receivedSinceRequest(int count) {
    return count > 0 && channel.arrivedAt(count - 1) - askedAt > timing.pause();
  }

  private void answer(SlaveTransaction transaction) {
    current = null;
    byte[] pdu = transaction.deliver();
    if (pdu != null) {
      byte[] reply = framing.encode(transaction.frame().reply(pdu));
      channel.send(reply);
      echo.sent(reply, Arrays.equals(pdu, transaction.frame().pdu()), channel.idleAt());
    }
    handover.progress();
  }

  private void abandon() {
    SlaveTransaction transaction = current;
    if (transaction != null) {
      current = null;
      turnaround.cancel();
      transaction.leave(advance);
      handover.progress();
    }
  }

  /**
   * Scans again after the frame gap, to find a frame among noise. Drops the bytes once they expire.
   */
  private void watchSilence(long now) {
    int waiting = channel.available();
    long quiet = now - channel.arrivedAt(waiting - 1);
    if (quiet >= timing.expiry()) {
      dropNoise(waiting, "an incomplete frame, or a wrong checksum");
    } else {
      long until = quiet < timing.gap() ? timing.gap() : timing.expiry();
      silence = loop.schedule(Duration.ofNanos(until - quiet), this::received);
    }
  }

  private void dropNoise(int count, String why) {
    if (count >= SHORTEST_FRAME && receivedSinceRequest(count)) {
      abandon();
    }
    channel.drop(count, why);
    echo.noise();
    units.count(DiagnosticCounter.BAD_FRAMES);
  }

  private static boolean isRequest(Frame frame) {
    return !frame.refuses()
        && (Direction.REQUEST.fits(frame.pdu()) || !Direction.REPLY.fits(frame.pdu()));
  }
}
