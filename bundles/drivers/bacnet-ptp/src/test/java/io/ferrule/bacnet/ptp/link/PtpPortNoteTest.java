package io.ferrule.bacnet.ptp.link;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.network.Address;
import io.ferrule.bacnet.ptp.client.request.DeviceRoute;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class PtpPortNoteTest {
  @Property(seed = "1")
  void aDamagedNoteIsReadOrIgnored(@ForAll @IntRange(max = 99) int place, @ForAll byte octet) {
    PtpPortNote note =
        new PtpPortNote(
            9,
            Octets.of(octet),
            Map.of(77, new DeviceRoute(77, new Address(5, Octets.of(octet)), true, 206)));
    byte[] bytes = note.encode();
    assertThat(PtpPortNote.decode(bytes)).contains(note);
    bytes[place % bytes.length] = octet;
    assertThat(PtpPortNote.decode(bytes).stream()).allMatch(read -> read.routes().size() <= 1);
  }
}
