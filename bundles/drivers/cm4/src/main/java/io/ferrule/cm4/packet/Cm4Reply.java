package io.ferrule.cm4.packet;

/** A whole packet from a monitor, with a good checksum. */
public sealed interface Cm4Reply {
  /** The monitor's address, or {@link MonitorAddress#UNNAMED}. */
  int sender();

  /** The normal reply to a command. */
  record DataReply(int sender, Cm4Command command, ReplyData data) implements Cm4Reply {}

  /** An error reply, which does not say which command it answers. */
  record ErrorReply(int sender, Cm4ErrorCode why) implements Cm4Reply {}
}
