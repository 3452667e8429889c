package io.ferrule.bacnet.server.mstp;

/**
 * A master node's position in the token ring: the standard's NS, PS and TokenCount.
 *
 * @param next its successor; its own address while it knows none
 * @param polled the address that it polled last
 * @param tokens how often it has passed the token since it last looked for new masters
 */
record TokenRingState(int next, int polled, int tokens) {
  /** Npoll. */
  static final int TOKENS_BETWEEN_POLLS = 50;

  static TokenRingState unknown(int mac) {
    return new TokenRingState(mac, mac, 0);
  }
}
