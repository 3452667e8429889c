package io.ferrule.polling;

import io.ferrule.api.port.Loop;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Carries one device's jobs. It pulls a job from its {@link Work} at the moment it can send.
 *
 * <p>When a device is reconfigured, its new link is made before the old one is stopped, and started
 * after the old one is closed. So links can count their uses of something that they share.
 *
 * @param <A> the driver's address
 */
@ConsumerType
public interface Link<A> extends Planner<A> {

  /** The loop that owns the device's state, which is that of its lease. */
  Loop loop();

  /** Called once, on the loop. The link counts as down until it calls {@link Work#up}. */
  void start();

  /**
   * A job is due. Called on the loop, only while the link is up and has no job, and never from
   * within a call of the link's own. It may be repeated before the job is pulled.
   *
   * @param urgent the job is a write, or a read that writes have held back
   */
  void workWaiting(boolean urgent);

  /**
   * Called once, on the loop, after the last job has ended or been abandoned. The link disconnects
   * from its peer and must run {@code done} within a second.
   */
  default void stop(Runnable done) {
    done.run();
  }

  /** Gives the lease back. Called last, and not on the loop. */
  void close();
}
