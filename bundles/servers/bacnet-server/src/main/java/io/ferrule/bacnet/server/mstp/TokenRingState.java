package io.ferrule.bacnet.server.mstp;

/**
 * What a node knows of the masters after it.
 *
 * @param next its successor; its own address while it knows none
 * @param polled the address that it asked last
 * @param tokens how often it has passed the token since it last looked for new masters
 */
record TokenRingState(int next, int polled, int tokens) {
  /** Npoll. */
  static final int TOKENS_BETWEEN_POLLS = 50;

  static TokenRingState unknown(int mac) {
    return new TokenRingState(mac, mac, 0);
  }
}
