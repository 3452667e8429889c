package io.ferrule.bacnet.link;

import java.time.Duration;

/**
 * The role, password and timers of one end of a PTP link.
 *
 * @param calls whether this end sends the trigger, or waits for it
 * @param password sent when calling, required when answering; empty for none
 * @param reconnect the first pause between calls, which doubles up to {@code connectTimeout}
 * @param connectTimeout Tconn_rqst and Tconn_rsp
 * @param ackTimeout Tresponse, counted from when the frame has left
 * @param heartbeat Theartbeat
 * @param inactivity Tinactivity
 * @param frameTimeout Tframe_abort
 * @param retries how often a frame is sent again
 */
public record PtpSettings(
    boolean calls,
    String password,
    Duration reconnect,
    Duration connectTimeout,
    Duration ackTimeout,
    Duration heartbeat,
    Duration inactivity,
    Duration frameTimeout,
    int retries) {

  /** With the standard's timers. */
  public static PtpSettings standard(boolean calls, String password) {
    return new PtpSettings(
        calls,
        password,
        Duration.ofSeconds(1),
        Duration.ofSeconds(15),
        Duration.ofSeconds(5),
        Duration.ofSeconds(15),
        Duration.ofSeconds(60),
        Duration.ofSeconds(2),
        3);
  }

  @Override
  public String toString() {
    return (calls ? "calling" : "answering") + (password.isEmpty() ? "" : ", with a password");
  }
}
