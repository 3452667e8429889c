package io.ferrule.console.points;

import com.google.gson.JsonObject;
import io.ferrule.api.config.Kind;
import io.ferrule.api.config.ReadTrial;
import io.ferrule.api.point.PendingWrite;
import io.ferrule.api.point.Points;
import io.ferrule.api.point.Reading;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import io.ferrule.api.point.Write;
import io.ferrule.api.point.WriteResult;
import io.ferrule.console.http.GatewayServices;
import io.ferrule.console.http.HttpReply;
import io.ferrule.console.http.HttpStatusException;
import io.ferrule.console.http.RequestFields;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The routes that send a write or a read to a device and wait for the result. */
public final class CommandRoutes {
  private static final Duration WITHIN = Duration.ofSeconds(10);
  private static final Duration LONGEST_WAIT = Duration.ofSeconds(70);
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d{1,40}(\\.\\d{0,40})?|\\.\\d{1,40})([eE][+-]?\\d{1,2})?");

  private static final int MAX_RECENT = 64;

  private final GatewayServices gateway;
  private final Map<JsonObject, CompletionStage<WriteResult>> recent = new LinkedHashMap<>();

  public CommandRoutes(GatewayServices gateway) {
    this.gateway = gateway;
  }

  record RefreshResult(boolean good, String reason) {}

  public HttpReply write(RequestFields body, String origin)
      throws HttpStatusException, InterruptedException {
    LivePoint point =
        LivePoint.of(gateway.points(), body.only("point", "value", "priority", "id").text("point"));
    return send(body, parse(point.info().type(), body.text("value")), origin);
  }

  public HttpReply release(RequestFields body, String origin)
      throws HttpStatusException, InterruptedException {
    return send(body.only("point", "priority", "id"), null, origin);
  }

  private HttpReply send(RequestFields body, @Nullable Value value, String origin)
      throws HttpStatusException, InterruptedException {
    WriteResult result =
        await(sendOnce(body, value, origin))
            .orElse(new WriteResult(WriteResult.Outcome.UNKNOWN, "no answer came in time"));
    int status =
        switch (result.outcome()) {
          case CONFIRMED -> 200;
          case NOT_WRITABLE, BAD_VALUE -> 422;
          // Not 5xx, which some clients and proxies take as a reason to send the write again.
          case BUSY, NOT_SENT, REJECTED, UNKNOWN -> 409;
        };
    return HttpReply.json(result).withStatus(status);
  }

  /**
   * Sends a write with an {@code id} only once. A browser repeats a POST by itself if its
   * connection breaks before the answer.
   */
  private synchronized CompletionStage<WriteResult> sendOnce(
      RequestFields body, @Nullable Value value, String origin) throws HttpStatusException {
    CompletionStage<WriteResult> result = recent.get(body.object());
    if (result != null) {
      return result;
    }
    Points points = gateway.points();
    String point = body.text("point");
    PendingWrite pending =
        body.has("priority")
            ? points.command(point, (int) body.number("priority", 1, 16), value, origin, WITHIN)
            : points.write(List.of(new Write(point, value)), origin, WITHIN);
    if (body.has("id")) {
      // A copy, which keeps nothing of the point database alive.
      CompletableFuture<WriteResult> copy = new CompletableFuture<>();
      pending.result().thenAccept(copy::complete);
      recent.put(body.object(), copy);
      if (recent.size() > MAX_RECENT) {
        recent.remove(recent.keySet().iterator().next());
      }
    }
    return pending.result();
  }

  /**
   * Parses a value that the user typed. A comma is refused, because it could be a decimal or a
   * thousands separator. The point database checks limits and states.
   */
  static Value parse(ValueType type, String typed) throws HttpStatusException {
    if (type == ValueType.TEXT) {
      return Value.of(typed);
    }
    String text = typed.strip();
    if (type == ValueType.BOOL && text.matches("true|false")) {
      return Value.of(Boolean.parseBoolean(text));
    }
    if (NUMBER.matcher(text).matches()) {
      BigDecimal number = new BigDecimal(text);
      if (type == ValueType.REAL) {
        return Value.of(number.doubleValue());
      }
      BigInteger whole = number.toBigInteger();
      boolean negative = whole.signum() < 0;
      if (new BigDecimal(whole).compareTo(number) == 0
          && whole.bitLength() <= (negative ? Long.SIZE - 1 : Long.SIZE)) {
        return negative ? Value.of(whole.longValue()) : Value.ofUnsigned(whole.longValue());
      }
    }
    String expected =
        switch (type) {
          case BOOL -> "true or false";
          case INTEGER -> "a whole number of at most 64 bits";
          case REAL, TEXT -> "a number such as 21.5";
        };
    throw HttpStatusException.bad(
        "not written: expected " + expected + ", found \"" + typed + "\"");
  }

  public HttpReply refresh(RequestFields body) throws HttpStatusException, InterruptedException {
    Points points = gateway.points();
    LivePoint point = LivePoint.of(points, body.text("point"));
    Reading reading = point.reading();
    var refresh = points.refresh(List.of(point.name()), WITHIN);
    if (refresh.isPresent()) {
      reading = await(refresh.get()).orElseThrow(CommandRoutes::timedOut).get(0);
    }
    return HttpReply.json(new RefreshResult(reading.good(), reading.reason()));
  }

  public HttpReply tryRead(RequestFields body) throws HttpStatusException, InterruptedException {
    String pid = body.text("pid");
    Kind<?> kind = gateway.kind(pid).orElseThrow(() -> HttpStatusException.missing("driver", pid));
    int index = (int) body.number("index", 0, Integer.MAX_VALUE);
    ReadTrial trial =
        await(kind.tryRead(body.text("name"), index)).orElseThrow(CommandRoutes::timedOut);
    return HttpReply.json(trial);
  }

  private static HttpStatusException timedOut() {
    return new HttpStatusException(504, "no answer came in time");
  }

  private static <T> Optional<T> await(CompletionStage<T> stage) throws InterruptedException {
    try {
      return Optional.of(
          stage.toCompletableFuture().get(LONGEST_WAIT.toMillis(), TimeUnit.MILLISECONDS));
    } catch (ExecutionException | TimeoutException e) {
      return Optional.empty();
    }
  }
}
