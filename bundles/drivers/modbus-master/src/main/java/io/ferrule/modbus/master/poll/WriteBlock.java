package io.ferrule.modbus.master.poll;

import io.ferrule.mapping.BadInput;
import io.ferrule.modbus.Octets;
import io.ferrule.modbus.master.device.ModbusDeviceSettings;
import io.ferrule.modbus.master.device.PointAddress;
import io.ferrule.modbus.master.link.PreparedRequest;
import io.ferrule.modbus.pdu.request.MaskWriteRegisterRequest;
import io.ferrule.modbus.pdu.request.WriteMultipleCoilsRequest;
import io.ferrule.modbus.pdu.request.WriteMultipleRegistersRequest;
import io.ferrule.modbus.pdu.request.WriteRequest;
import io.ferrule.modbus.pdu.request.WriteSingleCoilRequest;
import io.ferrule.modbus.pdu.request.WriteSingleRegisterRequest;
import io.ferrule.modbus.pdu.response.ReadResponse;
import io.ferrule.polling.Command;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The adjacent coils or registers that one request writes, and their new values. */
final class WriteBlock {
  private final PointAddress first;
  private final int count;

  /** A byte for each coil, or the registers' bytes. */
  private final byte[] bytes;

  /** The bits of {@link #bytes} that the commands set. */
  private final byte[] ownBits;

  /** Takes one of the groups of {@link #join}, or a single command. */
  WriteBlock(List<Command<PointAddress>> commands) throws BadInput {
    first = commands.get(0).point().address();
    count = end(commands) - first.start();
    int cell = first.cellSize();
    bytes = new byte[count * cell];
    ownBits = new byte[bytes.length];
    for (Command<PointAddress> command : commands) {
      PointAddress address = command.point().address();
      byte[] own = address.encode(command.value());
      int from = (address.start() - first.start()) * cell;
      for (int i = 0; i < own.length; i++) {
        int mask = address.mask(address.start() + i / cell) >>> (Byte.SIZE * (cell - 1 - i % cell));
        bytes[from + i] |= own[i];
        ownBits[from + i] |= (byte) mask;
      }
    }
  }

  /**
   * Groups the commands whose addresses are adjacent, as far as one request can hold them. The
   * groups are in the order of their earliest commands, and each is sorted by address.
   */
  static List<List<Command<PointAddress>>> join(List<Command<PointAddress>> commands) {
    if (commands.stream().map(command -> command.point().name()).distinct().count()
        < commands.size()) {
      // Each value of a point that is written twice must arrive, and in order.
      return commands.stream().map(List::of).toList();
    }
    List<List<Command<PointAddress>>> groups = new ArrayList<>();
    Comparator<Command<PointAddress>> byAddress =
        Comparator.comparing(Command::point, ModbusReadPlanner.BY_ADDRESS);
    for (Command<PointAddress> command : commands.stream().sorted(byAddress).toList()) {
      if (groups.isEmpty()
          || !continues(groups.get(groups.size() - 1), command.point().address())) {
        groups.add(new ArrayList<>());
      }
      groups.get(groups.size() - 1).add(command);
    }
    Map<String, List<Command<PointAddress>>> byPoint = new HashMap<>();
    groups.forEach(group -> group.forEach(command -> byPoint.put(command.point().name(), group)));
    List<List<Command<PointAddress>>> ordered = new ArrayList<>();
    for (Command<PointAddress> command : commands) {
      List<Command<PointAddress>> group = byPoint.get(command.point().name());
      if (group != null) {
        ordered.add(group);
        group.forEach(member -> byPoint.remove(member.point().name()));
      }
    }
    return ordered;
  }

  /** The point with the lowest address. */
  PointAddress first() {
    return first;
  }

  /** Whether its registers have other bits, which a write must not change. */
  boolean sharesRegister() {
    return IntStream.range(0, ownBits.length).anyMatch(i -> ownBits[i] != (byte) 0xFF);
  }

  /** Whether it is one 16-bit register, which is all that functions 6 and 22 can write. */
  boolean isOneWord() {
    return count == 1 && first.cellSize() == Short.BYTES;
  }

  PreparedRequest readRequest() {
    return ModbusReadPlanner.prepare(first, first.start(), count);
  }

  /** Takes the bits that are not written from the response to {@link #readRequest}. */
  void keepOtherBits(ReadResponse held) {
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] |= (byte) (held.data().get(i) & ~ownBits[i]);
    }
  }

  MaskWriteRegisterRequest maskRequest() {
    int own = Octets.of(ownBits).word(0);
    return new MaskWriteRegisterRequest(
        first.start(), ~own & 0xFFFF, Octets.of(bytes).word(0) & own);
  }

  WriteRequest writeRequest(ModbusDeviceSettings settings) {
    if (!first.area().bits()) {
      return isOneWord() && !settings.useWriteMultipleRegisters()
          ? new WriteSingleRegisterRequest(first.start(), Octets.of(bytes).word(0))
          : new WriteMultipleRegistersRequest(first.start(), count, ByteBuffer.wrap(bytes));
    }
    if (count == 1 && !settings.useWriteMultipleCoils()) {
      return new WriteSingleCoilRequest(first.start(), bytes[0] != 0);
    }
    byte[] packed = new byte[first.area().bytesFor(count)];
    for (int i = 0; i < count; i++) {
      packed[i / Byte.SIZE] |= (byte) ((bytes[i] == 0 ? 0 : 1) << (i % Byte.SIZE));
    }
    return new WriteMultipleCoilsRequest(first.start(), count, ByteBuffer.wrap(packed));
  }

  private static boolean continues(List<Command<PointAddress>> group, PointAddress next) {
    PointAddress first = group.get(0).point().address();
    return first.isLike(next)
        && next.start() <= end(group)
        && next.end() - first.start() <= first.mostWritten();
  }

  private static int end(List<Command<PointAddress>> commands) {
    return commands.stream()
        .mapToInt(command -> command.point().address().end())
        .max()
        .orElseThrow();
  }
}
