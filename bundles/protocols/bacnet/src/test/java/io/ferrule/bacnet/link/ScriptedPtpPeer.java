package io.ferrule.bacnet.link;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.port.Lease;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.testkit.FakeChannel;
import io.ferrule.testkit.FakePorts;
import io.ferrule.testkit.Hex;
import java.util.ArrayList;
import java.util.List;

/** The far end of a link, played with literal frames on virtual time. */
public final class ScriptedPtpPeer implements PtpListener {
  static final String TRIGGER = "42 41 43 6E 65 74 0D";
  static final String CONNECT_REQUEST = "55 FF 0C 00 00 44";
  static final String CONNECT_RESPONSE = "55 FF 0D 00 00 DC";
  static final String WITH_SECRET = "55 FF 0D 00 06 DE 73 65 63 72 65 74 10 93 1E";
  static final String XON = "55 FF 01 00 00 76";
  static final String XOFF = "55 FF 00 00 00 EE";
  public static final String ACK_0 = "55 FF 06 00 00 BB";
  static final String ACK_1 = "55 FF 07 00 00 23";
  static final String NAK_0 = "55 FF 0A 00 00 10 91";
  static final String NAK_0_XOFF = "55 FF 08 00 00 22";
  static final String FINISHED = "55 FF 0E 00 01 89 00 78 F0";
  static final String BAD_PASSWORD = "55 FF 0E 00 01 89 02 6A D3";
  static final String OTHER_REASON = "55 FF 0E 00 01 89 03 E3 C2";
  static final String DISCONNECT_RESPONSE = "55 FF 0F 00 00 EF";
  static final String READ = "01 04 00 03 01 0C 0C 00 00 00 01 19 55";
  public static final String READ_0 = "55 FF 02 00 0D 27 " + READ + " 21 61";
  static final String READ_1 = "55 FF 03 00 0D BF " + READ + " 21 61";

  final FakePorts ports = new FakePorts();
  final FakeChannel line = ports.serial("field");
  final List<String> heard = new ArrayList<>();
  PtpLink link;
  private Lease lease;

  ScriptedPtpPeer(boolean linkCalls, String password) {
    start(linkCalls, password, Octets.EMPTY);
  }

  public static ScriptedPtpPeer connectedToCaller(String password) {
    ScriptedPtpPeer peer = new ScriptedPtpPeer(true, password);
    peer.says(CONNECT_REQUEST);
    peer.says(XON);
    assertThat(peer.heard).containsExactly("connected");
    peer.heard.clear();
    return peer;
  }

  /** Gives the frames that the link has sent since the last look. */
  public List<String> says(String hex) {
    line.feed(hex);
    return line.sent();
  }

  public List<String> waits(double seconds) {
    ports.advanceMillis((long) (seconds * 1000));
    return line.sent();
  }

  List<String> linkSendsRead() {
    assertThat(link.send(Octets.of(Hex.bytes(READ)))).isTrue();
    return line.sent();
  }

  Octets handOver() {
    Octets note = link.handOver();
    lease.close();
    return note;
  }

  void start(boolean linkCalls, String password, Octets note) {
    lease = ports.exclusive("field", "test");
    link = new PtpLink(lease, PtpSettings.standard(linkCalls, password), this);
    link.inherit(note);
    lease.start(link);
  }

  String trace() {
    return ports.trace("field", 0).toString();
  }

  @Override
  public void connected() {
    heard.add("connected");
  }

  @Override
  public void disconnected(String why) {
    heard.add(why);
  }

  @Override
  public void received(Octets npdu) {
    heard.add(npdu.toString());
  }
}
