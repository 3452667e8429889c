package io.ferrule.cm4;

/** A monitor on a line: its address, and the protocol version it is set to. */
record Station(int address, int version) {
  /** What stands for the sender in a version 1 reply, which names none. */
  static final int UNNAMED = 0;

  /** The sender as this monitor's replies give it. */
  int signature() {
    return version == 1 ? UNNAMED : address;
  }
}
