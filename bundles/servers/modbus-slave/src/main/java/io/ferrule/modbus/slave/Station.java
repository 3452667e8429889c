package io.ferrule.modbus.slave;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.ferrule.api.config.Status;
import io.ferrule.api.point.Points;
import io.ferrule.api.port.Channel;
import io.ferrule.api.port.Lease;
import io.ferrule.api.port.Receiver;
import io.ferrule.modbus.Direction;
import io.ferrule.modbus.Framing;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** The holder of one port's lease, on behalf of all the slaves on that port. */
final class Station implements Receiver {
  /** Names the layout of the note too; a holder ignores a note with any other tag. */
  private static final byte[] NOTE_TAG = "modbus-slave/1;".getBytes(US_ASCII);

  /** How far behind a busy loop may run before the lease is closed without it. */
  private static final Duration LOOP_SLACK = Duration.ofSeconds(2);

  private final Lease lease;
  private final Units units;
  private final Map<Channel, Session> sessions = new HashMap<>();
  private final Handover handover;
  private final CountDownLatch stopped = new CountDownLatch(1);
  private volatile PortRules rules;
  private volatile Framing framing = Framing.RTU;

  /** Of the port's one serial line or outgoing connection. */
  private volatile Echo echo = new Echo(true);

  private OpenReads inherited = new OpenReads();
  private boolean noteRead;

  Station(Lease lease, Points points, List<SlavePlan> plans) {
    this.lease = lease;
    this.units = new Units(lease, points);
    this.handover = new Handover(lease, sessions.values(), this::letGo);
    this.rules = plans.get(0).rules();
    units.set(plans);
  }

  void start() {
    lease.start(this);
  }

  /** Changes the units in place; call it from any thread. */
  void serve(List<SlavePlan> plans) {
    lease.execute(
        () -> {
          units.set(plans);
          PortRules old = rules;
          rules = plans.get(0).rules();
          for (Channel channel : List.copyOf(sessions.keySet())) {
            if (rules.framesDifferently(old, channel.medium())) {
              opened(channel);
              received(channel);
            }
          }
        });
  }

  /** Begins the handover; {@link #awaitStop} must follow. */
  void stop() {
    lease.execute(() -> handover.begin(rules));
  }

  void awaitStop() {
    try {
      if (stopped.await(rules.handover().plus(LOOP_SLACK).toNanos(), TimeUnit.NANOSECONDS)) {
        return;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    lease.close();
  }

  Status status(int number) {
    Unit unit = units.get(number);
    return unit == null
        ? new Status(Status.State.WAITING, "starting", Map.of())
        : unit.health().status(lease.trouble(), echo.proven());
  }

  @Override
  public void opened(Channel channel) {
    if (!noteRead) {
      noteRead = true;
      lease.takeNote().ifPresent(this::restore);
    }
    framing = rules.framingOn(channel.medium());
    Session session =
        framing == Framing.TCP
            ? new TcpSession(channel, rules, units, handover)
            : new LineSession(channel, rules, units, handover, echoOn(channel));
    Session replaced = sessions.put(channel, session);
    if (replaced != null) {
      replaced.end();
    }
    List<OpenReads.Read> reads = inherited.take(channel, framing);
    if (!reads.isEmpty()) {
      reads.forEach(session::resume);
      session.received();
    }
  }

  @Override
  public void received(Channel channel) {
    Session session = sessions.get(channel);
    if (session != null) {
      session.received();
    }
  }

  @Override
  public void closed(Channel channel, String why) {
    Session session = sessions.remove(channel);
    if (session != null) {
      session.end();
    }
    echo = new Echo(true);
    handover.progress();
  }

  @Override
  public String describe(boolean sent, byte[] frame) {
    return framing.describe(frame, sent ? Direction.REPLY : Direction.REQUEST);
  }

  /** A client can echo only if it is a serial device server, and the port then states a baud. */
  private Echo echoOn(Channel channel) {
    return channel.medium() == Channel.Medium.ACCEPTED
        ? new Echo(channel.characterTime() > 0)
        : echo;
  }

  private void letGo(OpenReads reads) {
    if (noteRead) {
      ByteBuffer note = ByteBuffer.allocate(Lease.MAX_NOTE).put(NOTE_TAG);
      echo.save(note);
      units.save(note);
      reads.save(note.putLong(lease.now()));
      lease.leaveNote(Arrays.copyOf(note.array(), note.position()));
    }
    lease.close();
    stopped.countDown();
  }

  private void restore(byte[] note) {
    if (Arrays.equals(Arrays.copyOf(note, NOTE_TAG.length), NOTE_TAG)) {
      ByteBuffer rest = ByteBuffer.wrap(note).position(NOTE_TAG.length);
      echo = Echo.restore(rest);
      units.restore(rest);
      if (lease.now() - rest.getLong() <= rules.expiry().toNanos()) {
        inherited = OpenReads.restore(rest);
      }
    }
  }
}
