package io.ferrule.itests.model.client;

import io.ferrule.itests.model.check.Answer;
import io.ferrule.itests.model.check.History;
import io.ferrule.itests.model.check.Request;
import io.ferrule.itests.model.check.Request.Content;
import io.ferrule.itests.model.check.Request.Service;
import io.ferrule.itests.model.field.Frames;
import io.ferrule.itests.model.sequence.ClientName;
import io.ferrule.itests.model.sequence.Point;
import io.ferrule.itests.model.sequence.Row;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A BMS. It takes a Present_Value for good if the object's fault flag is off. */
public final class BacnetClient implements Client {
  private static final int SERVICE_REQUEST_DENIED = 29;
  private static final int TIMEOUT = 30;
  private static final int FAULT_FLAG = 0x40;

  private final History history;
  private final Consumer<byte[]> network;
  private final Map<Integer, Request> open = new HashMap<>();
  private int invoke;

  /** The network carries NPDUs to the server. */
  public BacnetClient(History history, Consumer<byte[]> network) {
    this.history = history;
    this.network = network;
  }

  /** The type of a row's object in the server: analog input, output or value. */
  public static int objectType(Row row) {
    return row == Row.TEMP ? 0 : row.output() ? 1 : 2;
  }

  @Override
  public void connect() {
    open.clear();
  }

  @Override
  public Request ask(Content content) {
    invoke = (invoke + 1) % 256;
    return send(content);
  }

  /** A retry has the same invoke id. Until the answer has come, it is the same request. */
  @Override
  public void retry(Content content) {
    if (open.containsKey(invoke)) {
      network.accept(encode(content));
    } else {
      send(content);
    }
  }

  /** Takes an NPDU from the server. */
  public void received(byte[] npdu) {
    ByteBuffer in = ByteBuffer.wrap(npdu).position(2);
    int type = (in.get() & 0xFF) >> 4;
    Request request = npdu[1] != 0 || type < 2 ? null : open.remove(in.get() & 0xFF);
    if (request == null) {
      return;
    }
    if (type == 2) {
      history.answered(request, Answer.SUCCESS, List.of());
    } else if (type == 3) {
      boolean slots = request.content().service() == Service.SLOTS;
      history.answered(request, Answer.SUCCESS, slots ? slots(in) : values(in));
    } else {
      history.answered(
          request, type == 5 ? error(npdu[npdu.length - 1]) : Answer.FAILED, List.of());
    }
  }

  private Request send(Content content) {
    Request request = history.asked(ClientName.BMS, content);
    open.put(invoke, request);
    network.accept(encode(content));
    return request;
  }

  private byte[] encode(Content content) {
    String first = object(content.points().get(0));
    String service =
        switch (content.service()) {
          case SLOTS -> "0C" + first + "19 57";
          case READ ->
              content.points().stream()
                  .map(point -> object(point) + "1E 09 55 09 6F 1F")
                  .collect(Collectors.joining("", "0E", ""));
          case WRITE, COMMAND ->
              "0F %s 19 55 3E %s 3F".formatted(first, Frames.real(content.values().get(0)))
                  + (content.priority() == 0 ? "" : "49 %02X".formatted(content.priority()));
        };
    return Frames.hex("01 04 00 05 %02X %s", invoke, service);
  }

  private static String object(Point point) {
    return "0C %08X".formatted((objectType(point.row()) << 22) | point.index());
  }

  private static List<Integer> slots(ByteBuffer in) {
    in.position(in.position() + 9);
    return Stream.generate(() -> Frames.real(in)).limit(16).toList();
  }

  private static List<Integer> values(ByteBuffer in) {
    List<Integer> values = new ArrayList<>();
    in.get();
    while (in.hasRemaining()) {
      in.position(in.position() + 6);
      byte[] value = result(in);
      byte[] flags = result(in);
      in.get();
      boolean good = value.length > 0 && flags.length > 0 && (flags[2] & FAULT_FLAG) == 0;
      values.add(good ? Frames.real(ByteBuffer.wrap(value)) : Request.NULL);
    }
    return values;
  }

  /** The tagged value of one property of a ReadPropertyMultiple-ACK; empty for an error. */
  private static byte[] result(ByteBuffer in) {
    boolean error = in.position(in.position() + 2).get() == 0x5E;
    byte[] value = new byte[error ? 4 : 1 + (in.get(in.position()) & 7)];
    in.get(value).get();
    return error ? new byte[0] : value;
  }

  private static Answer error(int code) {
    return switch (code) {
      case TIMEOUT -> Answer.UNKNOWN;
      case SERVICE_REQUEST_DENIED -> Answer.REJECTED;
      default -> Answer.FAILED;
    };
  }
}
