package io.ferrule.polling;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.ferrule.api.config.PortUse;
import io.ferrule.api.event.Sample;
import io.ferrule.api.point.Access;
import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import io.ferrule.api.point.Write;
import io.ferrule.api.point.WriteResult;
import io.ferrule.api.point.WriteResult.Outcome;
import io.ferrule.api.port.Channel;
import io.ferrule.testkit.FakeChannel;
import io.ferrule.testkit.FakeDatabase;
import io.ferrule.testkit.FakePorts;
import io.ferrule.testkit.TestSettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * Devices on one line that speak a toy protocol. Points are letters, and up to four are read at
 * once: {@code one?ab} is answered by {@code 7;}, the value of both, {@code one!a=5} by {@code
 * ok;}, and anything by {@code no;}, {@code busy;} or {@code again;}.
 */
public final class PollingFixture {
  public static final Duration SECOND = Duration.ofSeconds(1);
  public static final String SILENCE = "";

  public final FakePorts ports = new FakePorts();
  public final FakeDatabase database = new FakeDatabase(ports);
  final Map<String, DevicePlan<String>> plans = new HashMap<>();
  private final List<String> requests = new ArrayList<>();
  Devices<String> devices = new Devices<>("toy", database.bus(), database);
  public FakeChannel line;
  public UnaryOperator<String> answer = request -> request.contains("!") ? "ok;" : "7;";
  public Duration delay = Duration.ofMillis(20);

  public PollingFixture() {
    plugIn();
  }

  public void plugIn() {
    FakeChannel channel = ports.serial("line");
    line = channel;
    channel.onSend(
        frame -> {
          String request = new String(frame, US_ASCII);
          requests.add(request);
          String reply = answer.apply(request);
          if (!reply.isEmpty()) {
            ports.after(delay, () -> channel.feed(reply.getBytes(US_ASCII)));
          }
        });
  }

  public static FieldPoint<String> point(String name) {
    PointInfo info =
        new PointInfo(
            name, ValueType.INTEGER, Access.READ_WRITE, name, "", "", "", null, null, List.of());
    return new FieldPoint<>(info, name);
  }

  public PollingFixture start(String name, String letters, String... keys) {
    return start(name, Arrays.stream(letters.split("")).map(PollingFixture::point).toList(), keys);
  }

  public PollingFixture start(String name, List<FieldPoint<String>> points, String... keys) {
    Schedule schedule = Schedule.read(new TestSettings(name, keys), "200ms");
    plans.put(
        name,
        new DevicePlan<>(
            new PortUse("line", "toy", name, Map.of()),
            schedule,
            points,
            false,
            work ->
                new HalfDuplexLink<>(
                    ports.shared("line", name), work, schedule, new LetterDialect(name))));
    ports.whileTimePasses(() -> devices.run(plans));
    return this;
  }

  public void swapDriver() {
    ports.whileTimePasses(devices::close);
    devices = new Devices<>("toy", database.bus(), database);
    devices.run(plans);
  }

  public long write(String point, long value) {
    return database.write("one", SECOND, new Write(point, Value.of(value)));
  }

  public Outcome outcome(long write) {
    return database.writeResult(write).orElseThrow().outcome();
  }

  /** Lets time pass, and gives the requests since the last call. */
  public List<String> after(long millis) {
    ports.advanceMillis(millis);
    List<String> seen = List.copyOf(requests);
    requests.clear();
    return seen;
  }

  private record LetterDialect(String name) implements Dialect<String> {
    @Override
    public List<List<FieldPoint<String>>> planReads(List<FieldPoint<String>> points) {
      List<List<FieldPoint<String>>> groups = new ArrayList<>();
      for (int from = 0; from < points.size(); from += 4) {
        groups.add(points.subList(from, Math.min(points.size(), from + 4)));
      }
      return groups;
    }

    @Override
    public Exchange begin(Job<String> job, Line line) {
      line.send(request(job).getBytes(US_ASCII));
      return new Exchange() {
        @Override
        public void received() {
          Channel channel = line.channel();
          if (channel.peek(0) == '#') {
            line.damaged(channel.available(), "noise");
          } else if (channel.peek(channel.available() - 1) == ';') {
            end(job, new String(channel.take(channel.available()), US_ASCII).replace(";", ""));
          }
        }

        @Override
        public void timedOut() {
          job.noReply(line.silence());
        }
      };
    }

    @Override
    public Duration gap(Channel channel) {
      return Duration.ofMillis(4);
    }

    @Override
    public Duration quietAfterTimeout() {
      return Duration.ofMillis(100);
    }

    private String request(Job<String> job) {
      if (job instanceof Job.Read<String> read) {
        return name
            + "?"
            + read.points().stream().map(FieldPoint::name).collect(Collectors.joining());
      }
      Command<String> command = ((Job.Write<String>) job).commands().get(0);
      return name + "!" + command.point().name() + "=" + command.value();
    }

    private static void end(Job<String> job, String reply) {
      if (job instanceof Job.Write<String> write) {
        write.done(
            reply.equals("ok") ? WriteResult.CONFIRMED : new WriteResult(Outcome.REJECTED, reply));
        return;
      }
      Job.Read<String> read = (Job.Read<String>) job;
      switch (reply) {
        case "no" -> read.refused("no such point");
        case "busy" -> read.failed("busy");
        case "again" -> read.again();
        default ->
            read.answered(
                read.points().stream()
                    .map(point -> Sample.good(point.name(), Value.of(Long.parseLong(reply)), ""))
                    .toList());
      }
    }
  }
}
