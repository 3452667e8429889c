package io.ferrule.api.admin;

import io.ferrule.api.config.Problem;
import io.ferrule.api.config.Status;
import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Reading;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Runs a device that is not saved, to show what it reads. The device is never written to, its
 * points reach neither the point database nor a server, and it gives way to any saved configuration
 * that needs its port or address. Use it on any thread.
 */
@ProviderType
public interface DeviceTrial extends AutoCloseable {

  /** A trial closes itself if neither {@link #run} nor {@link #state} is called for this long. */
  Duration IDLE_LIMIT = Duration.ofSeconds(30);

  /** The name under which its device runs, and its port if it has its own. */
  String name();

  /**
   * Replaces what the trial runs, and waits a few seconds for it to start.
   *
   * @param port the keys of a port of its own; empty if the device's keys say how it is reached
   * @param pid the driver; empty to open only the port
   * @param table the device's table; empty if it has none
   */
  void run(Map<String, String> port, String pid, Map<String, String> keys, byte[] table);

  State state();

  boolean isOpen();

  /** Stops the device and closes its own port. It waits a few seconds for that. */
  @Override
  void close();

  /**
   * What a trial has read.
   *
   * @param problems of its keys and table; with an error, the device does not run
   * @param status of the device, or of the port if there is no device
   * @param readings one for each point; their times are those of {@link System#nanoTime}
   */
  record State(
      List<Problem> problems, Status status, List<PointInfo> points, List<Reading> readings) {

    public State {
      problems = List.copyOf(problems);
      points = List.copyOf(points);
      readings = List.copyOf(readings);
    }
  }
}
