package io.ferrule.bacnet.server.mstp;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.bacnet.encoding.Octets;

/** One node, address 1, and literal frames. Their checksums are ones that tshark accepts. */
abstract class MasterNodeTestBase {
  static final String TOKEN_0_1 = "55 FF 00 01 00 00 00 73";
  static final String TOKEN_1_2 = "55 FF 00 02 01 00 00 73";
  static final String TOKEN_2_0 = "55 FF 00 00 02 00 00 C9";
  static final String POLL_0_1 = "55 FF 01 01 00 00 00 F5";
  static final String POLL_1_0 = "55 FF 01 00 01 00 00 E4";
  static final String POLL_1_2 = "55 FF 01 02 01 00 00 F5";
  static final String POLL_1_3 = "55 FF 01 03 01 00 00 7C";
  static final String HERE_1_0 = "55 FF 02 00 01 00 00 6D";
  static final String HERE_2_1 = "55 FF 02 01 02 00 00 4F";
  static final String POSTPONED_1_0 = "55 FF 07 00 01 00 00 F5";
  static final String POSTPONED_0_1 = "55 FF 07 01 00 00 00 E4";
  static final String READ = "01 04 00 03 01 0C 0C 00 00 00 01 19 55";
  static final String READ_0_1 =
      "55 FF 05 01 00 00 0D 11 01 04 00 03 01 0C 0C 00 00 00 01 19 55 21 61";
  static final String READ_1_0 =
      "55 FF 05 00 01 00 0D 00 01 04 00 03 01 0C 0C 00 00 00 01 19 55 21 61";
  static final String DONE = "01 00 20 01 0F";
  static final String DONE_1_0 = "55 FF 06 00 01 00 05 70 01 00 20 01 0F 27 26";
  static final String DONE_0_1 = "55 FF 06 01 00 00 05 61 01 00 20 01 0F 27 26";
  static final String WHO_IS_0_ALL = "55 FF 06 FF 00 00 04 19 01 00 10 08 BC F9";
  static final Octets STATION_0 = Octets.of((byte) 0);

  final MstpNodeRig bench = new MstpNodeRig("max.master=3", "max.frames=2");

  /** Has a request postponed, and its reply wait for the token. */
  void replyLate() {
    bench.says(READ_0_1);
    assertThat(bench.waits(200)).containsExactly(POSTPONED_1_0);
    bench.link.reply(bench.arrivals.get(0), MstpNodeRig.npdu(DONE));
  }

  void join() {
    assertThat(bench.says(POLL_0_1)).containsExactly(HERE_1_0);
    assertThat(bench.says(TOKEN_0_1)).containsExactly(POLL_1_2);
    assertThat(bench.says(HERE_2_1)).containsExactly(TOKEN_1_2);
    assertThat(bench.says(TOKEN_2_0)).isEmpty();
  }
}
