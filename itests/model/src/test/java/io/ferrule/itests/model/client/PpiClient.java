package io.ferrule.itests.model.client;

import io.ferrule.itests.model.check.Answer;
import io.ferrule.itests.model.check.History;
import io.ferrule.itests.model.check.Request;
import io.ferrule.itests.model.check.Request.Content;
import io.ferrule.itests.model.check.Request.Service;
import io.ferrule.itests.model.field.Frames;
import io.ferrule.itests.model.sequence.ClientName;
import io.ferrule.testkit.FakeChannel;
import io.ferrule.testkit.FakePorts;
import io.ferrule.testkit.Hex;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A simple PPI master. All its requests have the same reference, so it takes any reply for the
 * reply to its newest request. After a request that it gave up on, it polls without waiting.
 */
public final class PpiClient implements Client {
  private static final Duration GAP = Duration.ofMillis(20);
  private static final int MOST_POLLS = 200;
  private static final int FUNCTION = 19;

  private final FakePorts clock;
  private final History history;
  private final Supplier<FakeChannel> connector;
  private @Nullable FakeChannel channel;
  private @Nullable Request open;
  private int polls;
  private int framesSent;

  public PpiClient(FakePorts clock, History history, Supplier<FakeChannel> connector) {
    this.clock = clock;
    this.history = history;
    this.connector = connector;
  }

  @Override
  public void connect() {
    open = null;
    channel = connector.get();
    channel.onSend(this::received);
  }

  @Override
  public Request ask(Content content) {
    int count = content.points().size();
    boolean read = content.service() == Service.READ;
    String data = read ? "" : "00 04 %04X %s".formatted(16 * count, Frames.words(content.values()));
    String job =
        "02 00 6C 32 01 0000 0000 000E %04X %02X 01 12 0A 10 02 %04X 0001 84 %06X %s"
            .formatted(
                Frames.hex(data).length,
                read ? 4 : 5,
                2 * count,
                16 * content.points().get(0).index(),
                data);
    boolean hasty = open != null;
    Request request = history.askedAfter(open, ClientName.PANEL, content);
    open = request;
    polls = 0;
    send(Frames.ppiData(job));
    if (hasty) {
      poll();
    }
    return request;
  }

  private void poll() {
    send(Frames.ppiShort(polls++ % 2 == 0 ? "02 00 5C" : "02 00 7C"));
  }

  private void send(byte[] frame) {
    framesSent++;
    Objects.requireNonNull(channel).feed(frame);
  }

  private void received(byte[] frame) {
    Request request = open;
    if (request == null) {
      return;
    } else if (frame[0] != 0x68) {
      int before = framesSent;
      boolean acknowledged = frame.length == 1;
      open = acknowledged ? request : null;
      clock.after(
          GAP,
          () -> {
            if (open != null && framesSent == before && polls < MOST_POLLS) {
              poll();
            }
          });
      return;
    }
    open = null;
    boolean read = request.content().service() == Service.READ;
    int code = frame[FUNCTION + 2] & 0xFF;
    int count = request.content().points().size();
    if (frame[FUNCTION] != (read ? 4 : 5)
        || (read && code == 0xFF && Frames.word(frame, FUNCTION + 4) != 16 * count)) {
      throw new AssertionError("the reply " + Hex.of(frame) + " does not fit " + request);
    } else if (code == 0xFF) {
      history.answered(
          request, Answer.SUCCESS, read ? Frames.words(frame, FUNCTION + 6, count) : List.of());
    } else {
      history.answered(request, code == 1 && !read ? Answer.UNKNOWN : Answer.FAILED, List.of());
    }
  }
}
