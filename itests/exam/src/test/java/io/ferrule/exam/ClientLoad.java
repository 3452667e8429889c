package io.ferrule.exam;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;

/** Clients that each repeat one round of requests on a thread of their own. */
final class ClientLoad implements AutoCloseable {
  private static final int ROUNDS = 3;

  private final List<FutureTask<Boolean>> clients = new ArrayList<>();
  private final List<AtomicInteger> counts = new ArrayList<>();
  private volatile boolean running = true;

  /** Requests, and the checks of their replies. */
  interface Round {
    void run() throws Exception;
  }

  void add(String name, Round round) {
    AtomicInteger count = new AtomicInteger();
    FutureTask<Boolean> client =
        new FutureTask<>(
            () -> {
              while (running) {
                round.run();
                count.incrementAndGet();
              }
              return true;
            });
    counts.add(count);
    clients.add(client);
    new Thread(client, name).start();
  }

  /** Waits until every client has made some more rounds. A client's failure is thrown. */
  void awaitRounds() throws Exception {
    for (int i = 0; i < clients.size(); i++) {
      FutureTask<Boolean> client = clients.get(i);
      AtomicInteger count = counts.get(i);
      int wanted = count.get() + ROUNDS;
      Waiting.until(true, () -> count.get() >= wanted || client.isDone());
      if (client.isDone()) {
        client.get();
      }
    }
  }

  @Override
  public void close() throws ExecutionException, InterruptedException {
    running = false;
    for (FutureTask<Boolean> client : clients) {
      client.get();
    }
  }
}
