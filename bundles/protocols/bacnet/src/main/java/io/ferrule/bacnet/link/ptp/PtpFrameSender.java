package io.ferrule.bacnet.link.ptp;

/** Where the state machines put their bytes. */
public interface PtpFrameSender {
  /** Sends a frame, and tells when its last byte will have left. */
  long send(PtpFrame frame);

  void sendTrigger();
}
