package io.ferrule.bacnet.server.ip;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.bacnet.application.Narrator;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.testkit.FuzzTarget;
import io.ferrule.testkit.Hex;
import java.util.List;

/** A datagram is refused, or encodes to the same bytes. Whatever it holds can be described. */
class BvlcFuzz implements FuzzTarget {

  @Override
  public List<byte[]> seeds() {
    return List.of(
        Hex.bytes("810A 0011 0104 0005010C 0C02000007 194C"),
        Hex.bytes("810A 0017 0100 30010C 0C00000001 1955 3E4441A000003F"),
        Hex.bytes("8104 0012 0A000002BAC0 0120FFFF00FF 1008"),
        Hex.bytes("8100 0006 0030"));
  }

  @Override
  public void take(byte[] input) {
    Narrator.describe(Octets.of(input).slice(Math.min(4, input.length), input.length));
    BvlcMessage message;
    try {
      message = BvlcMessage.decode(Octets.of(input));
    } catch (Malformed refused) {
      return;
    }
    assertThat(message.encode()).isEqualTo(Octets.of(input));
    message.nak();
    Narrator.describe(message.npdu());
  }
}
