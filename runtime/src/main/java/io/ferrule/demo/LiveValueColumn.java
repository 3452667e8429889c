package io.ferrule.demo;

import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** One column of live values, read over Modbus TCP as any master would read it. */
record LiveValueColumn(
    String title,
    int unit,
    int function,
    int address,
    int words,
    ToDoubleFunction<ByteBuffer> decoder) {
  private static final int HOLDING = 3;
  private static final int INPUT = 4;
  private static final int TIMEOUT_MILLIS = 2000;

  private static final List<LiveValueColumn> ALL =
      List.of(
          new LiveValueColumn("setpoint", 1, HOLDING, 960, 2, ByteBuffer::getFloat),
          new LiveValueColumn("leaving water", 1, HOLDING, 900, 2, ByteBuffer::getFloat),
          new LiveValueColumn("gas 1 ppm", 2, INPUT, 24, 1, data -> data.getChar() / 10.0),
          new LiveValueColumn("gas 2 ppm", 2, INPUT, 50, 1, data -> data.getChar() / 10.0),
          new LiveValueColumn("gas 3 ppm", 2, INPUT, 76, 1, data -> data.getChar() / 10.0),
          new LiveValueColumn("PLC VD4", 3, HOLDING, 2, 2, ByteBuffer::getFloat),
          new LiveValueColumn("meter kW", 4, INPUT, 4, 2, ByteBuffer::getFloat));

  static String titles() {
    return ALL.stream().map(column -> column.cell(column.title)).collect(Collectors.joining());
  }

  /** One line, with a dash for each value that cannot be had. */
  static String values(int port) {
    return ALL.stream()
        .map(column -> column.cell(column.read(port).orElse("-")))
        .collect(Collectors.joining());
  }

  static boolean allAnswer(int port) {
    return ALL.stream().allMatch(column -> column.read(port).isPresent());
  }

  private String cell(String text) {
    return " ".repeat(Math.max(1, title.length() + 3 - text.length())) + text;
  }

  private Optional<String> read(int port) {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      socket.setSoTimeout(TIMEOUT_MILLIS);
      ByteBuffer request = ByteBuffer.allocate(12).putShort((short) 1).putInt(6);
      request.put((byte) unit).put((byte) function).putChar((char) address).putChar((char) words);
      socket.getOutputStream().write(request.array());

      DataInputStream reply = new DataInputStream(socket.getInputStream());
      reply.skipNBytes(7);
      if (reply.readUnsignedByte() != function) {
        return Optional.empty();
      }
      byte[] data = new byte[reply.readUnsignedByte()];
      reply.readFully(data);
      return Optional.of(
          String.format(Locale.ROOT, "%.1f", decoder.applyAsDouble(ByteBuffer.wrap(data))));
    } catch (IOException e) {
      return Optional.empty();
    }
  }
}
