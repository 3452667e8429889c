package io.ferrule.points.database;

import io.ferrule.api.point.PendingWrite;
import io.ferrule.api.point.Write;
import io.ferrule.api.point.WriteResult;
import io.ferrule.points.state.PointDirectory;
import io.ferrule.points.state.PointState;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.function.BooleanSupplier;

/** A server's view of its write. Create it under the database's lock, once the job is checked. */
final class WriteHandle implements PendingWrite {
  private final WriteJob job;
  private final Object lock;
  private final PointDirectory directory;
  private final AcknowledgedWrites acknowledged;
  private final BooleanSupplier withdrawal;
  private final boolean accepted;
  private final Map<PointState, Integer> writeNumbers = new HashMap<>();

  WriteHandle(
      WriteJob job,
      Object lock,
      PointDirectory directory,
      AcknowledgedWrites acknowledged,
      BooleanSupplier withdrawal) {
    this.job = job;
    this.lock = lock;
    this.directory = directory;
    this.acknowledged = acknowledged;
    this.withdrawal = withdrawal;
    accepted = job.accepted();
    if (accepted) {
      for (PointState state : directory.points(job.asked().stream().map(Write::point).toList())) {
        state.writeAccepted();
        writeNumbers.put(state, state.writeNumber());
      }
    }
  }

  @Override
  public void acknowledge() {
    synchronized (lock) {
      acknowledged.add(job);
    }
  }

  @Override
  public boolean overtaken() {
    synchronized (lock) {
      return writeNumbers.entrySet().stream()
          .anyMatch(
              mine ->
                  mine.getKey().writeNumber() != mine.getValue()
                      || !directory.holds(mine.getKey()));
    }
  }

  @Override
  public boolean deferred() {
    synchronized (lock) {
      return job.deferred();
    }
  }

  @Override
  public boolean accepted() {
    return accepted;
  }

  @Override
  public CompletionStage<WriteResult> result() {
    return job.future().minimalCompletionStage();
  }

  @Override
  public boolean withdraw() {
    return withdrawal.getAsBoolean();
  }
}
