package io.ferrule.modbus.bridge.request;

import io.ferrule.modbus.Frame;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

/**
 * A master's request on its way to the line. The masters' loop and the line's loop both hold it,
 * and only the one that claims it first decides its fate. So it is sent at most once.
 *
 * @param master the master's address, for the log
 * @param askedAt when its last byte arrived
 * @param mayBroadcast whether unit 0 may go out as a broadcast
 * @param answer takes the reply's PDU on any thread; a broadcast has an empty one
 */
public record BridgedRequest(
    Frame frame,
    String master,
    long askedAt,
    boolean mayBroadcast,
    AtomicBoolean claimed,
    Consumer<byte[]> answer) {

  /** True for the first caller only, which may then send the request or withdraw it. */
  public boolean claim() {
    return claimed.compareAndSet(false, true);
  }

  /** Whether it may change a device, as far as the bridge can tell. */
  public boolean writes() {
    return !ReadOnlyRule.allows(frame.pdu());
  }
}
