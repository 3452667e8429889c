package io.ferrule.api.config;

import java.io.IOException;
import java.util.Map;
import org.osgi.annotation.versioning.ConsumerType;

/** Finds the devices that answer on a port. A driver that can do so registers this service. */
@ConsumerType
public interface AddressScan {

  /** The {@link Kind#pid} of the devices that it finds. */
  String pid();

  /**
   * Tries each address with a read, taking turns with the port's other users. It returns when all
   * are tried, and ends early if the thread is interrupted.
   *
   * @param keys what is known, such as {@code baud}; for the rest it tries the usual values
   * @throws IOException with a message for the user, if a key is bad or the port does not open
   */
  void scan(String port, Map<String, String> keys, Listener listener)
      throws IOException, InterruptedException;

  /** Called on the scanning thread. */
  @ConsumerType
  interface Listener {
    /**
     * A device answered.
     *
     * @param keys the device's keys that reach it, such as {@code unit} and {@code baud}
     * @param text the same for the user
     */
    void found(Map<String, String> keys, String text);

    /** Returns whether to go on. */
    boolean progress(int done, int total);
  }
}
