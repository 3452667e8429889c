package io.ferrule.s7.station;

import io.ferrule.api.config.Status;
import io.ferrule.api.port.Channel;
import io.ferrule.api.port.Lease;
import io.ferrule.api.port.Loop;
import io.ferrule.api.port.Receiver;
import io.ferrule.s7.Bytes;
import io.ferrule.s7.Cpu;
import io.ferrule.s7.Frame;
import io.ferrule.s7.Frame.Telegram;
import io.ferrule.s7.Framing;
import io.ferrule.s7.Station;
import io.ferrule.s7.Timing;
import io.ferrule.s7.Words;
import io.ferrule.s7.codec.FdlFormat;
import io.ferrule.s7.codec.FrameControl;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;

/** Answers for all the stations on one port. Its state belongs to the port's loop. */
public final class StationPort implements Receiver {
  private final Lease lease;
  private final MasterSessions sessions;
  private final Map<Channel, Loop.Timer> timers = new HashMap<>();
  private final CompletableFuture<Void> left = new CompletableFuture<>();
  private final AtomicLong answered = new AtomicLong();
  private final AtomicLong skipped = new AtomicLong();
  private final AtomicLong unreadable = new AtomicLong();
  private final long heldSince;
  private Map<Integer, Station> stations;
  private Timing timing;
  private boolean begun;
  private boolean leaving;

  /** Takes the port's stations by address. They all have the same timing. */
  public StationPort(Lease lease, Map<Integer, Station> stations) {
    this.lease = lease;
    this.sessions = new MasterSessions(lease, this::leaveWhenIdle);
    this.heldSince = lease.now();
    this.stations = stations;
    this.timing = stations.values().iterator().next().timing();
  }

  public void change(Map<Integer, Station> next) {
    lease.execute(
        () -> {
          stations = next;
          timing = next.values().iterator().next().timing();
          sessions.remove(key -> !next.containsKey(key.station()));
        });
  }

  /** Goes on serving while a write is under way, within a limit; then hands the port over. */
  public CompletableFuture<Void> leave(Duration within) {
    lease.execute(
        () -> {
          leaving = true;
          lease.schedule(within, this::handOver);
          leaveWhenIdle();
        });
    return left;
  }

  public void close() {
    lease.close();
  }

  public Status status() {
    Map<String, Long> statistics =
        Map.of(
            "answered", answered.get(),
            "skipped", skipped.get(),
            "unreadable-bytes", unreadable.get());
    return lease
        .trouble()
        .map(trouble -> new Status(Status.State.DOWN, trouble, statistics))
        .orElseGet(() -> listening(statistics));
  }

  private Status listening(Map<String, Long> statistics) {
    if (answered.get() == 0 && unreadable.get() + skipped.get() > 0) {
      String advice = unreadable.get() > skipped.get() ? "baud rate and parity" : "station address";
      return new Status(
          Status.State.WARNING,
          "bytes arrive, but no request for this station; check the " + advice,
          statistics);
    }
    return new Status(Status.State.OK, "", statistics);
  }

  // The last holder's note is available only after it has released the port, so when a channel
  // opens.
  @Override
  public void opened(Channel channel) {
    if (!begun) {
      begun = true;
      lease.takeNote().ifPresent(sessions::load);
      sessions.remove(key -> !stations.containsKey(key.station()));
      sessions.forEach((key, session) -> session.resume(cpu(key), origin(key, channel)));
    }
  }

  @Override
  public void closed(Channel channel, String why) {
    cancelTimer(channel);
    if (channel.medium() == Channel.Medium.ACCEPTED) {
      sessions.remove(key -> key.client().equals(channel.label()));
    }
  }

  @Override
  public void received(Channel channel) {
    cancelTimer(channel);
    while (!left.isDone() && channel.available() > 0) {
      long wait = next(channel);
      if (wait > 0) {
        timers.put(channel, lease.schedule(Duration.ofNanos(wait), () -> received(channel)));
        return;
      }
    }
  }

  @Override
  public String describe(boolean sent, byte[] frame) {
    return Words.describe(frame);
  }

  /** Handles the first bytes and returns 0, or returns the nanoseconds to wait before it can. */
  private long next(Channel channel) {
    long silence = timing.silence().toNanos();
    int burst = burst(channel, silence);
    long untilSilent = channel.arrivedAt(burst - 1) + silence - lease.now();
    Framing.Scan scan = Framing.scan(channel::peek, channel.available(), false);
    if (!(scan instanceof Framing.Found)) {
      scan = Framing.scan(channel::peek, burst, untilSilent <= 0);
    }
    if (scan instanceof Framing.Junk junk) {
      findDamagedRequests(channel, junk.length());
      channel.drop(junk.length(), junk.why());
      unreadable.addAndGet(junk.length());
      return 0;
    }
    if (!(scan instanceof Framing.Found found)) {
      return untilSilent;
    }
    if (found.frame() instanceof Telegram frame && wantsAnswer(frame)) {
      return request(channel, frame, found.length());
    }
    channel.take(found.length());
    skipped.incrementAndGet();
    return 0;
  }

  private boolean wantsAnswer(Telegram frame) {
    return (FrameControl.requestsData(frame.control())
            || FrameControl.requestsStatus(frame.control()))
        && frame.from() <= Frame.LAST_STATION
        && stations.containsKey(frame.to());
  }

  // The request stays in the channel until it is answered, so a change of holder cannot lose it.
  private long request(Channel channel, Telegram frame, int length) {
    long arrived = channel.arrivedAt(length - 1);
    long age = lease.now() - arrived;
    boolean old = arrived - heldSince < 0 && age > timing.fresh().toNanos();
    MasterSessions.SessionKey key =
        new MasterSessions.SessionKey(
            MasterSessions.SessionKey.client(channel), frame.to(), frame.from());
    if (old || followed(channel, length)) {
      if (frame.pdu().length() > 0 && !old && onlyPollsFollow(channel, frame, length)) {
        // The master did not wait for the acknowledgement, but does wait for the reply.
        channel.take(length);
        sessions.of(key).answer(frame, cpu(key), origin(key, channel));
        return 0;
      } else if (frame.pdu().length() > 0) {
        sessions.of(key).skipped(frame);
      }
      channel.drop(length, "the master no longer waits for an answer");
      skipped.incrementAndGet();
      return 0;
    }
    long wait = turnaround(channel) - age;
    if (wait > 0) {
      return wait;
    }
    channel.take(length);
    Bytes answer =
        FrameControl.requestsStatus(frame.control())
            ? MasterSession.respond(frame, FrameControl.OK, Bytes.EMPTY)
            : sessions.of(key).answer(frame, cpu(key), origin(key, channel));
    channel.send(answer.toArray());
    answered.incrementAndGet();
    return 0;
  }

  /** In nanoseconds. The default is 33 bit times, which is three characters. */
  private long turnaround(Channel channel) {
    return timing.turnaround().map(Duration::toNanos).orElse(3 * channel.characterTime());
  }

  /** Whether another frame has come, or a request has begun, after the first so many bytes. */
  private static boolean followed(Channel channel, int length) {
    return IntStream.range(length, channel.available())
        .anyMatch(
            at ->
                channel.peek(at) == FdlFormat.SD2 || scanAt(channel, at) instanceof Framing.Found);
  }

  private static boolean onlyPollsFollow(Channel channel, Telegram request, int length) {
    int at = length;
    while (at < channel.available()
        && scanAt(channel, at) instanceof Framing.Found found
        && found.frame() instanceof Telegram poll
        && FrameControl.requestsData(poll.control())
        && poll.pdu().length() == 0
        && poll.to() == request.to()
        && poll.from() == request.from()) {
      at += found.length();
    }
    return at == channel.available();
  }

  private static Framing.Scan scanAt(Channel channel, int at) {
    return Framing.scan(i -> channel.peek(at + i), channel.available() - at, false);
  }

  /** Tells each session whose addresses follow a start delimiter in so many unreadable bytes. */
  private void findDamagedRequests(Channel channel, int count) {
    String client = MasterSessions.SessionKey.client(channel);
    for (int at = 0; at < count && at + 2 < channel.available(); at++) {
      if (channel.peek(at) == FdlFormat.SD2) {
        sessions
            .find(new MasterSessions.SessionKey(client, channel.peek(at + 1), channel.peek(at + 2)))
            .ifPresent(MasterSession::damagedRequest);
      }
    }
  }

  /** How many of the oldest bytes came with no silence between them, up to the longest frame. */
  private static int burst(Channel channel, long silence) {
    int most = Math.min(channel.available(), FdlFormat.MAX_LENGTH + 6);
    int count = 1;
    while (count < most && channel.arrivedAt(count) - channel.arrivedAt(count - 1) < silence) {
      count++;
    }
    return count;
  }

  private Cpu cpu(MasterSessions.SessionKey key) {
    return Objects.requireNonNull(stations.get(key.station())).cpu();
  }

  private static String origin(MasterSessions.SessionKey key, Channel channel) {
    return "PPI master " + key.master() + " on " + channel.label();
  }

  private void cancelTimer(Channel channel) {
    Loop.Timer timer = timers.remove(channel);
    if (timer != null) {
      timer.cancel();
    }
  }

  private void leaveWhenIdle() {
    if (leaving && !sessions.writing()) {
      handOver();
    }
  }

  private void handOver() {
    if (begun) {
      lease.leaveNote(sessions.save());
    }
    lease.close();
    left.complete(null);
  }
}
