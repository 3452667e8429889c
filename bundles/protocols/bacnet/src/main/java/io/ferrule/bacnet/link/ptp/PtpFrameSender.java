package io.ferrule.bacnet.link.ptp;

/** Sends the frames of the PTP state machines to the line. */
public interface PtpFrameSender {
  /** Sends a frame, and tells when its last byte will have left. */
  long send(PtpFrame frame);

  void sendTrigger();
}
