package io.ferrule.itests.model.client;

import io.ferrule.itests.model.check.Answer;
import io.ferrule.itests.model.check.History;
import io.ferrule.itests.model.check.Request;
import io.ferrule.itests.model.check.Request.Content;
import io.ferrule.itests.model.check.Request.Service;
import io.ferrule.itests.model.field.Frames;
import io.ferrule.itests.model.sequence.ClientName;
import io.ferrule.testkit.FakeChannel;
import io.ferrule.testkit.Hex;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A Modbus master on TCP or RTU. It reads exceptions as the slave's manual explains them. */
public final class ModbusClient implements Client {
  private final ClientName name;
  private final History history;
  private final Supplier<FakeChannel> connector;
  private final Map<Integer, Request> open = new HashMap<>();
  private @Nullable FakeChannel channel;
  private int transaction;
  private int retries;

  public ModbusClient(ClientName name, History history, Supplier<FakeChannel> connector) {
    this.name = name;
    this.history = history;
    this.connector = connector;
  }

  @Override
  public void connect() {
    if (channel != null) {
      channel.vanish();
    }
    open.clear();
    channel = connector.get();
    channel.onSend(this::received);
  }

  @Override
  public Request ask(Content content) {
    int first = content.points().get(0).index();
    int count = content.points().size();
    String values = Frames.words(content.values());
    String pdu =
        content.service() == Service.READ
            ? "03 %04X %04X".formatted(first, count)
            : count == 1
                ? "06 %04X %s".formatted(first, values)
                : "10 %04X %04X %02X %s".formatted(first, count, 2 * count, values);
    Request request =
        name == ClientName.RTU
            ? history.askedAfter(open.get(0), name, content)
            : history.asked(name, content);
    open.put(name == ClientName.RTU ? 0 : ++transaction, request);
    Objects.requireNonNull(channel)
        .feed(name == ClientName.RTU ? Frames.rtu(pdu) : Frames.mbap(transaction, pdu));
    return request;
  }

  /** On TCP, every other retry comes on a new connection. */
  @Override
  public void retry(Content content) {
    if (name != ClientName.RTU && retries++ % 2 == 0) {
      connect();
    }
    ask(content);
  }

  private void received(byte[] bytes) {
    if (name == ClientName.RTU) {
      answer(0, Arrays.copyOfRange(bytes, 1, bytes.length));
      return;
    }
    for (int at = 0; at < bytes.length; at += 6 + Frames.word(bytes, at + 4)) {
      answer(Frames.word(bytes, at), Arrays.copyOfRange(bytes, at + 7, bytes.length));
    }
  }

  private void answer(int id, byte[] pdu) {
    Request request = open.remove(id);
    if (request == null) {
      throw new AssertionError("a reply that nobody waits for: " + Hex.of(pdu));
    }
    boolean read = request.content().service() == Service.READ;
    if (read != ((pdu[0] & 0x7F) == 3)) {
      throw new AssertionError("the reply " + Hex.of(pdu) + " does not fit " + request);
    } else if (pdu[0] < 0) {
      history.answered(request, read ? Answer.FAILED : exception(pdu[1]), List.of());
    } else if (read) {
      history.answered(request, Answer.SUCCESS, Frames.words(pdu, 2, pdu[1] / 2));
    } else {
      history.answered(
          request, name == ClientName.ACCEPTED ? Answer.ACCEPTED : Answer.SUCCESS, List.of());
    }
  }

  private static Answer exception(int code) {
    return switch (code) {
      case 0x04 -> Answer.REJECTED;
      case 0x0B -> Answer.UNKNOWN;
      default -> Answer.FAILED;
    };
  }
}
