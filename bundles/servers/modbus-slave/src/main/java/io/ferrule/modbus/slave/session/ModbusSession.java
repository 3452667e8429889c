package io.ferrule.modbus.slave.session;

/** The conversation on one channel. Every call is on the port's loop. */
interface ModbusSession {
  void received();

  /** No answer can be given any more: forgets every request, and withdraws unsent writes. */
  void end();

  /** Whether no write that was taken still awaits its answer. */
  boolean idle();

  /** Refuses the writes that have not gone to their device. */
  void withdrawWrites();

  /** Leaves the open reads to the port's next holder, and answers or refuses all else now. */
  void handOver(UnansweredReads reads);

  /** Takes on a read that the port's last holder left; {@link #received} must follow. */
  void resume(UnansweredReads.UnansweredRead read);
}
