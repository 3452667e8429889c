package io.ferrule.bacnet.link;

/** Where the state machines put their bytes. */
interface Wire {
  /** Sends a frame, and tells when its last byte will have left. */
  long send(Frame frame);

  void sendTrigger();
}
