package io.ferrule.modbus.master.poll;

import io.ferrule.api.config.Settings;
import io.ferrule.api.port.Wire;
import io.ferrule.mapping.Keys;
import io.ferrule.modbus.Area;
import io.ferrule.modbus.Framing;
import io.ferrule.modbus.link.MasterFrames;
import io.ferrule.modbus.master.device.ModbusDeviceSettings;
import io.ferrule.modbus.master.device.PointAddress;
import io.ferrule.modbus.master.link.PreparedRequest;
import io.ferrule.modbus.pdu.request.ReadRequest;
import io.ferrule.polling.FieldPoint;
import io.ferrule.polling.Forecast;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Joins neighbouring points into reads, within a device's limits. A point is never split. */
public record ModbusReadPlanner(ModbusDeviceSettings device, ReadLimit registers, ReadLimit bits)
    implements Forecast<PointAddress> {
  static final Comparator<FieldPoint<PointAddress>> BY_ADDRESS =
      Comparator.comparing(
          FieldPoint::address,
          Comparator.comparing(PointAddress::area)
              .thenComparingInt(PointAddress::start)
              .thenComparingInt(PointAddress::end));

  /**
   * What one read may cover.
   *
   * @param gap the most unused addresses between two points
   */
  public record ReadLimit(int most, int gap) {}

  public static ModbusReadPlanner read(Settings settings, ModbusDeviceSettings options) {
    Keys keys = new Keys(settings);
    return new ModbusReadPlanner(
        options, limit(keys, "registers", Area.HOLDING), limit(keys, "bits", Area.COIL));
  }

  /** The request that covers a group. */
  static ReadRequest requestFor(List<FieldPoint<PointAddress>> group) {
    int start = Area.SIZE;
    int end = 0;
    for (FieldPoint<PointAddress> point : group) {
      start = Math.min(start, point.address().start());
      end = Math.max(end, point.address().end());
    }
    return ReadRequest.of(group.get(0).address().area(), start, end - start);
  }

  /** Prepares the request that covers a group. */
  static PreparedRequest prepare(List<FieldPoint<PointAddress>> group) {
    ReadRequest read = requestFor(group);
    return prepare(group.get(0).address(), read.address(), read.quantity());
  }

  /** Prepares a read of addresses that are like the given one. */
  static PreparedRequest prepare(PointAddress like, int start, int count) {
    ReadRequest read = ReadRequest.of(like.area(), start, count);
    return PreparedRequest.of(
        read, like.area().bits() ? read.byteCount() : count * like.cellSize());
  }

  @Override
  public List<List<FieldPoint<PointAddress>>> planReads(List<FieldPoint<PointAddress>> points) {
    List<List<FieldPoint<PointAddress>>> groups = new ArrayList<>();
    PointAddress first = null;
    int end = 0;
    for (FieldPoint<PointAddress> point : points.stream().sorted(BY_ADDRESS).toList()) {
      PointAddress address = point.address();
      ReadLimit limit = address.area().bits() ? bits : registers;
      if (first == null
          || !first.isLike(address)
          || address.start() - end > limit.gap()
          || (address.end() > end && address.end() - first.start() > most(address))) {
        groups.add(new ArrayList<>());
        first = address;
        end = 0;
      }
      groups.get(groups.size() - 1).add(point);
      end = Math.max(end, address.end());
    }
    return groups;
  }

  @Override
  public boolean canSpan(List<FieldPoint<PointAddress>> points) {
    PointAddress first = points.get(0).address();
    return points.stream().allMatch(point -> point.address().isLike(first))
        && requestFor(points).quantity() <= most(first);
  }

  @Override
  public String request(List<FieldPoint<PointAddress>> group) {
    ReadRequest read = requestFor(group);
    return read.area().range(read.address() + device.base(), read.quantity());
  }

  @Override
  public Duration wireTime(List<FieldPoint<PointAddress>> group, Wire wire) {
    long character = device.serial().on(wire).characterTime();
    if (character == 0) {
      return Duration.ZERO;
    }
    // Behind a Modbus TCP gateway the line speaks RTU.
    Framing framing = device.framing(wire.medium()) == Framing.ASCII ? Framing.ASCII : Framing.RTU;
    PreparedRequest request = prepare(group);
    int characters = request.frame(framing, 0, 1).length + request.replyLength(framing);
    return Duration.ofNanos(characters * character)
        .plus(device.gap(character))
        .plus(MasterFrames.gap(character));
  }

  private int most(PointAddress address) {
    return Math.min(address.mostRead(), (address.area().bits() ? bits : registers).most());
  }

  private static ReadLimit limit(Keys keys, String what, Area area) {
    int most = area.mostRead();
    return new ReadLimit(
        keys.integer("max." + what, most, 1, most), keys.integer("gap." + what, 0, 0, most));
  }
}
