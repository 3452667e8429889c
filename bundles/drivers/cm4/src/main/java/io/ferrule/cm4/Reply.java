package io.ferrule.cm4;

/** A whole packet from a monitor, with a good checksum. */
sealed interface Reply {
  /** The monitor's address, or {@link Station#UNNAMED}. */
  int sender();

  /** The answer to a command. */
  record Answer(int sender, Command command, Data data) implements Reply {}

  /** A refusal of some command. */
  record Refused(int sender, Refusal why) implements Reply {}
}
