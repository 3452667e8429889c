package io.ferrule.itests.faults;

import io.ferrule.itests.faults.WriteChecker.WriteOutcome;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;

/** Reads every group and writes to every device through one server, over and over. */
final class SoakMaster {
  private static final int PAUSE_MILLIS = 5;

  final FaultInjector injector;
  private final ProtocolClient client;
  private final List<String> slots;
  private final WriteChecker writeChecker;
  private final SoakStatistics statistics;
  private final List<MasterTask> tasks = new ArrayList<>();
  private final List<MasterTask> round = new ArrayList<>();
  private final Map<MasterTask, Long> succeeded = new ConcurrentHashMap<>();
  private final Map<PointGroup, Long> refused = new ConcurrentHashMap<>();
  private volatile long dueSince = System.nanoTime();

  /** The read of a group or, if there is no group, a write. */
  private record MasterTask(FieldDevice device, Optional<PointGroup> group) {
    @Override
    public String toString() {
      return group.map(read -> "read " + read).orElse("write to " + device.name);
    }
  }

  SoakMaster(
      ProtocolClient client,
      FaultInjector injector,
      List<FieldDevice> devices,
      WriteChecker writeChecker,
      SoakStatistics statistics) {
    this.client = client;
    this.injector = injector;
    this.slots = SoakConfigWriter.slots(devices);
    this.writeChecker = writeChecker;
    this.statistics = statistics;
    for (FieldDevice device : devices) {
      tasks.add(new MasterTask(device, Optional.of(device.first)));
      tasks.add(new MasterTask(device, Optional.of(device.second)));
      if (!device.setpoints.isEmpty()) {
        tasks.add(new MasterTask(device, Optional.empty()));
      }
    }
  }

  String name() {
    return injector.line;
  }

  void step() {
    Random random = injector.random;
    if (round.isEmpty()) {
      List<MasterTask> overdue = undone();
      round.addAll(overdue.isEmpty() ? tasks : overdue);
      Collections.shuffle(round, random);
    }
    MasterTask task = round.remove(0);
    long start = System.nanoTime();
    try {
      if (task.group().isPresent() ? read(task.group().get(), start) : write(task, random)) {
        succeeded.put(task, start);
        statistics.count(label(task), task.device().driver.bundle);
      }
    } catch (ProtocolClient.NoReplyException silence) {
      statistics.count("requests with no reply", name());
    }
    WorkerThreads.pause(PAUSE_MILLIS);
  }

  private boolean read(PointGroup group, long start) throws ProtocolClient.NoReplyException {
    Optional<float[]> served = client.read(slots.indexOf(group.points.get(0)));
    if (served.isEmpty()) {
      refused.put(group, start);
      statistics.count("reads refused", name());
    }
    return served.isPresent() && group.check(name(), start, served.get());
  }

  private boolean write(MasterTask task, Random random) throws ProtocolClient.NoReplyException {
    String point = task.device().setpoints.get(random.nextInt(PointGroup.SIZE));
    float value = writeChecker.nextValue(name(), point);
    WriteOutcome outcome = client.write(slots.indexOf(point), value);
    writeChecker.answered(value, outcome);
    if (outcome != WriteOutcome.CONFIRMED) {
      statistics.count(
          outcome == WriteOutcome.UNKNOWN ? "writes in doubt" : "writes not sent", name());
    }
    return outcome == WriteOutcome.CONFIRMED;
  }

  private String label(MasterTask task) {
    return (task.group().isPresent() ? "good reads by " : "confirmed writes by ") + name();
  }

  /** The tasks that have not succeeded in a try begun after this time. It does those first. */
  List<String> catchUpSince(long time) {
    dueSince = time;
    return undone().stream().map(task -> name() + ": " + task).toList();
  }

  private List<MasterTask> undone() {
    long time = dueSince;
    return tasks.stream().filter(c -> succeeded.getOrDefault(c, time) - time <= 0).toList();
  }

  /** Limits it to reads that never wait for a device, so that it notices brief wrong values. */
  void onlyWatching() {
    tasks.removeIf(task -> !task.group().equals(Optional.of(task.device().first)));
  }

  boolean refusedSince(PointGroup group, long time) {
    return refused.getOrDefault(group, time) - time > 0;
  }

  void close() {
    client.close();
  }
}
