package io.ferrule.modbus.master.poll;

import static java.util.Objects.requireNonNull;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.WriteResult;
import io.ferrule.api.point.WriteResult.Outcome;
import io.ferrule.api.port.Channel;
import io.ferrule.api.port.Lease;
import io.ferrule.mapping.BadInput;
import io.ferrule.modbus.Direction;
import io.ferrule.modbus.Framing;
import io.ferrule.modbus.Octets;
import io.ferrule.modbus.link.MasterFrames;
import io.ferrule.modbus.link.OpenRequests;
import io.ferrule.modbus.master.device.ModbusDeviceSettings;
import io.ferrule.modbus.master.device.PointAddress;
import io.ferrule.modbus.master.link.ModbusPortState;
import io.ferrule.modbus.master.link.ResponseMatcher;
import io.ferrule.polling.Command;
import io.ferrule.polling.Dialect;
import io.ferrule.polling.Exchange;
import io.ferrule.polling.FieldPoint;
import io.ferrule.polling.Job;
import io.ferrule.polling.Line;
import io.ferrule.polling.Work;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Connects one Modbus device to the polling library. */
public final class ModbusMasterDialect implements Dialect<PointAddress> {
  private final ModbusDeviceSettings settings;
  private final ModbusReadPlanner readPlanner;
  private final ModbusPortState portState;
  private final Work<PointAddress> work;
  private final DeviceFindings findings = new DeviceFindings(this::showWarning);
  private @Nullable OpenRequests openRequests;
  private boolean useMaskWrite;
  private boolean serialApplied = true;

  public ModbusMasterDialect(
      ModbusDeviceSettings settings,
      ModbusReadPlanner readPlanner,
      ModbusPortState portState,
      Work<PointAddress> work) {
    this.settings = settings;
    this.readPlanner = readPlanner;
    this.portState = portState;
    this.work = work;
    this.useMaskWrite = settings.bitFunction() != ModbusDeviceSettings.BitFunction.READ_WRITE;
  }

  @Override
  public List<List<FieldPoint<PointAddress>>> planReads(List<FieldPoint<PointAddress>> points) {
    return readPlanner.planReads(points);
  }

  @Override
  public List<List<Command<PointAddress>>> planWrites(List<Command<PointAddress>> commands) {
    return writesTogether() ? WriteBlock.join(commands) : Dialect.super.planWrites(commands);
  }

  @Override
  public boolean writesTogether() {
    return settings.writeTogether();
  }

  @Override
  public void check(Command<PointAddress> command) throws BadInput {
    command.point().address().encode(command.value());
  }

  @Override
  public boolean overlap(FieldPoint<PointAddress> one, FieldPoint<PointAddress> other) {
    return one.address().overlaps(other.address());
  }

  @Override
  public Optional<Value> readsBackAs(Command<PointAddress> command) {
    PointAddress address = command.point().address();
    try {
      return Optional.of(address.conversion().decode(address.encode(command.value()), 0));
    } catch (BadInput noReading) {
      return Optional.empty();
    }
  }

  @Override
  public boolean writtenByOthersSince(long time) {
    return requireNonNull(openRequests).bridgedWriteSince(settings.unit(), time);
  }

  @Override
  public void start(Lease lease) {
    portState.resume(lease);
    openRequests = new OpenRequests(lease, OpenRequests.Sender.DRIVER);
  }

  @Override
  public void stop(Lease lease) {
    portState.leaveNote(lease);
  }

  @Override
  public void turn(Lease lease) {
    serialApplied = settings.serial().apply(lease);
  }

  @Override
  public Exchange begin(Job<PointAddress> job, Line line) {
    showWarning();
    ModbusExchange exchange =
        new ModbusExchange(line, settings, portState, requireNonNull(openRequests), work, findings);
    if (job instanceof Job.Read<PointAddress> read) {
      ReadTransaction transaction = new ReadTransaction(read, settings.base());
      Duration delay = exchange.delayBefore(transaction.request());
      if (delay.isZero()) {
        exchange.execute(transaction);
      } else {
        read.postpone(delay);
      }
    } else if (job instanceof Job.Write<PointAddress> write) {
      try {
        new PointWriter(write, settings, exchange).start(useMaskWrite, () -> useMaskWrite = false);
      } catch (BadInput bad) {
        write.done(new WriteResult(Outcome.BAD_VALUE, String.valueOf(bad.getMessage())));
      }
    }
    return exchange;
  }

  @Override
  public Duration gap(Channel channel) {
    return settings.gap(channel.characterTime());
  }

  /** A reply names its unit, so only the late unit has to wait: see {@link ResponseMatcher}. */
  @Override
  public Duration quietAfterTimeout() {
    return Duration.ZERO;
  }

  @Override
  public String describe(boolean sent, byte[] frame) {
    return MasterFrames.describe(sent, frame);
  }

  /** The true reply may come after another one has been taken for it. */
  @Override
  public void leftovers(Channel channel) {
    if (settings.framing(channel.medium()) == Framing.TCP
        && settings.header() == ModbusDeviceSettings.Header.STRICT) {
      Octets in = Octets.of(channel);
      int length = Framing.TCP.measure(in, 0, Direction.REPLY);
      if (Framing.TCP.intact(in, 0, length)) {
        portState.transactionIds().replied(Framing.TCP.decode(channel.copy(length)));
      }
    }
  }

  private void showWarning() {
    work.warn(warning());
  }

  private String warning() {
    if (portState.transactionIds().wasReused()
        && settings.header() == ModbusDeviceSettings.Header.STRICT) {
      return "two different replies came with one transaction id, so a value may have been another point's;"
          + " some converters give a late reply the newest id; set header = lenient, and raise timeout";
    }
    if (!findings.warning().isEmpty()) {
      return findings.warning();
    }
    if (portState.adapter().lastEchoed()) {
      return "the adapter returns what is sent; set echo = true on its port";
    }
    return serialApplied
        ? ""
        : "baud and format do nothing on a TCP port; set them in the device server";
  }
}
