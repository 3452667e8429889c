package io.ferrule.cm4.packet;

/** A monitor on a line: its address, and the protocol version it is set to. */
public record MonitorAddress(int address, int version) {
  /** The sender of a version 1 reply, which has no sender address. */
  static final int UNNAMED = 0;

  /** The sender as this monitor's replies give it. */
  public int senderInReplies() {
    return version == 1 ? UNNAMED : address;
  }
}
