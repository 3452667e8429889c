package io.ferrule.itests.swap;

import io.ferrule.itests.RawModbus;
import io.ferrule.itests.swap.LoadRequest.Answer;
import io.ferrule.itests.swap.LoadRequest.Verdict;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Sends its requests in turn, without retries, and counts the results. */
final class LoadMaster {
  private static final int MOST_NOTES = 10;
  private static final Duration AFTER_FAILURE = Duration.ofMillis(10);

  private final String name;
  private final Supplier<RawModbus> connector;
  private final boolean serial;
  private final List<LoadRequest> requests;
  private final Thread thread;
  private final List<String> notes = new ArrayList<>();
  private final long[] verdicts = new long[Verdict.values().length];
  private final long[] lastAsked;
  private final long[] lastGood;
  private long dropped;
  private long slowest;
  private long longestGap;
  private @Nullable RawModbus connection;
  private volatile boolean stopping;

  /** A serial line's connection is the site's, and is never closed here. */
  LoadMaster(
      String name, Supplier<RawModbus> connector, boolean serial, List<LoadRequest> requests) {
    this.name = name;
    this.connector = connector;
    this.serial = serial;
    this.requests = requests;
    lastGood = new long[requests.size()];
    Arrays.fill(lastGood, System.nanoTime());
    lastAsked = lastGood.clone();
    thread = new Thread(this::poll, name);
    thread.setDaemon(true);
  }

  void start() {
    thread.start();
  }

  private void poll() {
    for (int turn = 0; !stopping; turn = (turn + 1) % requests.size()) {
      long start = System.nanoTime();
      Answer answer = ask(requests.get(turn));
      statistics(turn, answer, start);
      LockSupport.parkNanos(
          (answer.verdict() == Verdict.GOOD ? SwapSettings.PAUSE : AFTER_FAILURE).toNanos());
    }
    hangUp();
  }

  private Answer ask(LoadRequest request) {
    try {
      if (connection == null) {
        connection = connector.get();
      }
      Answer answer = request.send(connection);
      if (answer.detail().equals("silence")) {
        hangUp();
      }
      return answer;
    } catch (UncheckedIOException | AssertionError e) {
      synchronized (this) {
        dropped += e instanceof UncheckedIOException && connection != null ? 1 : 0;
      }
      hangUp();
      return new Answer(Verdict.FAILED, String.valueOf(e.getMessage()));
    }
  }

  private void hangUp() {
    if (connection != null && !serial) {
      connection.close();
    }
    connection = null;
  }

  private synchronized void statistics(int turn, Answer answer, long start) {
    long now = System.nanoTime();
    verdicts[answer.verdict().ordinal()]++;
    slowest = Math.max(slowest, now - start);
    if (answer.verdict() == Verdict.GOOD) {
      longestGap = Math.max(longestGap, now - lastGood[turn]);
      lastGood[turn] = now;
      lastAsked[turn] = start;
    } else if (notes.size() < MOST_NOTES || answer.verdict() == Verdict.WRONG) {
      notes.add("%s %s, %s: %s".formatted(LocalTime.now(), name, requests.get(turn), answer));
    }
  }

  /** Whether each request has been sent and correctly answered since that time. */
  synchronized boolean servedSince(long time) {
    return Arrays.stream(lastAsked).allMatch(asked -> asked - time > 0);
  }

  void askToStop() {
    stopping = true;
  }

  void join() throws InterruptedException {
    thread.join();
  }

  synchronized LoadStatistics statistics() {
    return new LoadStatistics(
        verdicts[Verdict.GOOD.ordinal()],
        verdicts[Verdict.REFUSED.ordinal()],
        verdicts[Verdict.FAILED.ordinal()],
        verdicts[Verdict.WRONG.ordinal()],
        dropped,
        Duration.ofNanos(slowest),
        Duration.ofNanos(longestGap),
        List.copyOf(notes));
  }

  @Override
  public String toString() {
    return name + " " + statistics().notes();
  }
}
