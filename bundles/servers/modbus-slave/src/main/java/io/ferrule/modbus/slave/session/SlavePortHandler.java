package io.ferrule.modbus.slave.session;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.ferrule.api.config.Status;
import io.ferrule.api.point.Points;
import io.ferrule.api.port.Channel;
import io.ferrule.api.port.Lease;
import io.ferrule.api.port.Receiver;
import io.ferrule.modbus.Direction;
import io.ferrule.modbus.Framing;
import io.ferrule.modbus.slave.ModbusSlavePlan;
import io.ferrule.modbus.slave.serial.ReplyEchoFilter;
import io.ferrule.modbus.slave.settings.SlavePortSettings;
import io.ferrule.modbus.slave.unit.SlaveUnit;
import io.ferrule.modbus.slave.unit.SlaveUnitRegistry;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Holds one port's lease for all the slaves on that port. */
public final class SlavePortHandler implements Receiver {
  /** Identifies the port note and its layout. A note with any other tag is ignored. */
  private static final byte[] NOTE_TAG = "modbus-slave/1;".getBytes(US_ASCII);

  /** Extra time for a busy loop to finish the handover, before the lease is closed from outside. */
  private static final Duration LOOP_SLACK = Duration.ofSeconds(2);

  private final Lease lease;
  private final SlaveUnitRegistry units;
  private final Map<Channel, ModbusSession> sessions = new HashMap<>();
  private final SlavePortHandover handover;
  private final CountDownLatch stopped = new CountDownLatch(1);
  private volatile SlavePortSettings settings;
  private volatile Framing framing = Framing.RTU;

  /** The echo filter of the port's one serial line or outgoing connection. */
  private volatile ReplyEchoFilter echo = new ReplyEchoFilter(true);

  private UnansweredReads inherited = new UnansweredReads();
  private boolean noteRead;

  public SlavePortHandler(Lease lease, Points points, List<ModbusSlavePlan> plans) {
    this.lease = lease;
    this.units = new SlaveUnitRegistry(lease, points);
    this.handover = new SlavePortHandover(lease, sessions.values(), this::releasePort);
    this.settings = plans.get(0).portSettings();
    units.set(plans);
  }

  public void start() {
    lease.start(this);
  }

  /** Changes the units in place; call it from any thread. */
  public void serve(List<ModbusSlavePlan> plans) {
    lease.execute(
        () -> {
          units.set(plans);
          SlavePortSettings old = settings;
          settings = plans.get(0).portSettings();
          for (Channel channel : List.copyOf(sessions.keySet())) {
            if (settings.framesDifferently(old, channel.medium())) {
              opened(channel);
              received(channel);
            }
          }
        });
  }

  /** Begins the handover; {@link #awaitStop} must follow. */
  public void stop() {
    lease.execute(() -> handover.begin(settings));
  }

  public void awaitStop() {
    try {
      if (stopped.await(settings.handover().plus(LOOP_SLACK).toNanos(), TimeUnit.NANOSECONDS)) {
        return;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    lease.close();
  }

  public Status status(int number) {
    SlaveUnit unit = units.get(number);
    return unit == null
        ? new Status(Status.State.WAITING, "starting", Map.of())
        : unit.statusReporter().status(lease.trouble(), echo.lineEchoes(), framing);
  }

  @Override
  public void opened(Channel channel) {
    if (!noteRead) {
      noteRead = true;
      lease.takeNote().ifPresent(this::restore);
    }
    framing = settings.framingOn(channel.medium());
    ModbusSession session =
        framing == Framing.TCP
            ? new ModbusTcpSession(channel, settings, units, handover)
            : new ModbusSerialSession(channel, settings, units, handover, echoOn(channel));
    ModbusSession replaced = sessions.put(channel, session);
    if (replaced != null) {
      replaced.end();
    }
    List<UnansweredReads.UnansweredRead> reads = inherited.take(channel, framing);
    if (!reads.isEmpty()) {
      reads.forEach(session::resume);
      session.received();
    }
  }

  @Override
  public void received(Channel channel) {
    ModbusSession session = sessions.get(channel);
    if (session != null) {
      session.received();
    }
  }

  @Override
  public void closed(Channel channel, String why) {
    ModbusSession session = sessions.remove(channel);
    if (session != null) {
      session.end();
    }
    echo = new ReplyEchoFilter(true);
    handover.progress();
  }

  @Override
  public String describe(boolean sent, byte[] frame) {
    return framing.describe(frame, sent ? Direction.REPLY : Direction.REQUEST);
  }

  /** A client can echo only if it is a serial device server, and the port then states a baud. */
  private ReplyEchoFilter echoOn(Channel channel) {
    return channel.medium() == Channel.Medium.ACCEPTED
        ? new ReplyEchoFilter(channel.characterTime() > 0)
        : echo;
  }

  private void releasePort(UnansweredReads reads) {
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
      echo = ReplyEchoFilter.restore(rest);
      units.restore(rest);
      if (lease.now() - rest.getLong() <= settings.expiry().toNanos()) {
        inherited = UnansweredReads.restore(rest);
      }
    }
  }
}
