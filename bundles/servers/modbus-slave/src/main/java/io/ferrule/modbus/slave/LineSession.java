package io.ferrule.modbus.slave;

import io.ferrule.api.port.Channel;
import io.ferrule.api.port.Loop;
import io.ferrule.api.port.Loop.Timer;
import io.ferrule.modbus.Direction;
import io.ferrule.modbus.Frame;
import io.ferrule.modbus.Framing;
import io.ferrule.modbus.Octets;
import java.time.Duration;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * RTU or ASCII, on a serial line or through TCP. Nothing ties a reply to its request but its place,
 * so only the master's last request is alive, and any later frame ends it.
 */
final class LineSession implements Session {
  /** Fewer unreadable bytes than this cannot have been a request. */
  private static final int SHORTEST_FRAME = 4;

  private final Channel channel;
  private final Framing framing;
  private final Loop loop;
  private final Units units;
  private final Handover handover;
  private final Silences silences;
  private final Echo echo;
  private final FrameFinder finder;
  private final Retries retries;
  private final Runnable advance = this::advance;
  private @Nullable Job current;
  private long askedAt;
  private Timer silence = Timer.NONE;
  private Timer turnaround = Timer.NONE;

  LineSession(Channel channel, PortRules rules, Units units, Handover handover, Echo echo) {
    this.channel = channel;
    this.framing = rules.framingOn(channel.medium());
    this.loop = units.loop();
    this.units = units;
    this.handover = handover;
    this.echo = echo;
    this.silences = Silences.on(channel, rules);
    this.retries = new Retries(units);
    this.finder =
        framing == Framing.RTU
            ? new RtuFinder(channel, silences, units::hears, echo, this::dropNoise)
            : new AsciiFinder(Octets.of(channel), this::dropNoise);
  }

  @Override
  public void received() {
    silence.cancel();
    silence = Timer.NONE;
    long now = loop.now();
    for (int length = finder.next(now); length > 0; length = finder.next(now)) {
      if (!hear(length, now)) {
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
    retries.bequeath();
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
  public void resume(OpenReads.Read read) {
    Unit unit = units.get(read.frame().unit());
    if (unit != null) {
      askedAt = read.askedAt();
      current = new Job(unit, read.frame(), channel.label(), askedAt);
      current.await(advance);
    }
  }

  @Override
  public void conclude(OpenReads reads) {
    if (current != null
        && !current.writes()
        && reads.add(channel, framing, new OpenReads.Read(current.frame(), askedAt))) {
      current = null;
    }
    if (current != null) {
      current.abort();
    }
    if (current != null && !heardSinceAsked(channel.available())) {
      answer(current);
    }
    abandon();
  }

  /** Deals with the frame that comes first; false if it stays for the port's next holder. */
  private boolean hear(int length, long now) {
    byte[] bytes = channel.copy(length);
    long arrivedAt = channel.arrivedAt(length - 1);
    if (echo.claims(bytes, channel.arrivedAt(0), silences)) {
      channel.drop(length, "our own reply came back; set echo = true on the port");
      units.count(Counter.ECHOES);
      return true;
    }
    Frame frame = framing.decode(bytes);
    boolean ours = units.hears(frame.unit()) && isRequest(frame);
    Job repeated = current != null && current.isFor(frame) ? current : retries.repeatedBy(frame);
    if (repeated != current) {
      abandon();
    }
    if (ours && repeated == null && handover.begun() && frame.writes()) {
      handover.requestLeft();
      return false;
    }
    finder.taken(bytes);
    units.count(Counter.FRAMES);
    if (ours && now - arrivedAt > silences.expiry()) {
      channel.drop(length, "too old: the master has stopped waiting");
      units.count(Counter.EXPIRED);
    } else {
      channel.take(length);
      if (ours) {
        accept(frame, repeated, arrivedAt);
      }
    }
    return true;
  }

  private void accept(Frame frame, @Nullable Job repeated, long arrivedAt) {
    Unit unit = units.get(frame.unit());
    if (unit == null) {
      retries.forget();
      units.broadcast(frame, channel.label(), arrivedAt);
      return;
    }
    unit.count(Counter.REQUESTS);
    askedAt = arrivedAt;
    if (current == null) {
      current = repeated != null ? repeated : new Job(unit, frame, channel.label(), arrivedAt);
      current.await(advance);
      retries.remember(current);
    }
  }

  /** Moves the current request on as far as it can go: start, wait, turnaround, reply. */
  private void advance() {
    Job job = current;
    if (job == null || !lineIsFree()) {
      return;
    }
    job.start();
    if (current != job || !job.done()) {
      return;
    }
    turnaround.cancel();
    turnaround = Timer.NONE;
    long wait = job.unit().plan().turnaround().nanos(channel.characterTime());
    long left = wait == 0 ? 0 : askedAt + wait - loop.now();
    if (left > 0) {
      turnaround = loop.schedule(Duration.ofNanos(left), advance);
    } else {
      answer(job);
    }
  }

  /** Bytes that follow a request may be the next one; {@link #watchSilence} comes back to them. */
  private boolean lineIsFree() {
    int waiting = channel.available();
    return !heardSinceAsked(waiting)
        || (waiting < SHORTEST_FRAME
            && loop.now() - channel.arrivedAt(waiting - 1) >= silences.gap());
  }

  private boolean heardSinceAsked(int count) {
    return count > 0 && channel.arrivedAt(count - 1) - askedAt > silences.pause();
  }

  private void answer(Job job) {
    current = null;
    byte[] pdu = job.deliver();
    if (pdu != null) {
      byte[] reply = framing.encode(job.frame().reply(pdu));
      channel.send(reply);
      echo.sent(reply, Arrays.equals(pdu, job.frame().pdu()), channel.idleAt());
    }
    handover.progress();
  }

  private void abandon() {
    Job job = current;
    if (job != null) {
      current = null;
      turnaround.cancel();
      job.leave(advance);
      handover.progress();
    }
  }

  /** Looks again after a gap, when a frame may be found amid noise, and last to clear up. */
  private void watchSilence(long now) {
    int waiting = channel.available();
    long quiet = now - channel.arrivedAt(waiting - 1);
    if (quiet >= silences.expiry()) {
      dropNoise(waiting, "an incomplete frame, or a wrong checksum");
    } else {
      long until = quiet < silences.gap() ? silences.gap() : silences.expiry();
      silence = loop.schedule(Duration.ofNanos(until - quiet), this::received);
    }
  }

  private void dropNoise(int count, String why) {
    if (count >= SHORTEST_FRAME && heardSinceAsked(count)) {
      abandon();
    }
    channel.drop(count, why);
    echo.noise();
    units.count(Counter.BAD_FRAMES);
  }

  private static boolean isRequest(Frame frame) {
    return !frame.refuses()
        && (Direction.REQUEST.fits(frame.pdu()) || !Direction.REPLY.fits(frame.pdu()));
  }
}
