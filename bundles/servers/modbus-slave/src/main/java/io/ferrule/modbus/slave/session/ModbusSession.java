package io.ferrule.modbus.slave.session;

/** The requests and replies on one channel. Every call is on the port's loop. */
interface ModbusSession {
  void received();

  /** No answer can be given any more: forgets every request, and withdraws unsent writes. */
  void end();

  /** Whether all writes that were accepted have been answered. */
  boolean idle();

  /** Refuses the writes that have not gone to their device. */
  void withdrawWrites();

  /** Leaves the open reads to the port's next holder, and answers or refuses all other requests. */
  void handOver(UnansweredReads reads);

  /** Takes over a read from the port's previous holder; {@link #received} must follow. */
  void resume(UnansweredReads.UnansweredRead read);
}
