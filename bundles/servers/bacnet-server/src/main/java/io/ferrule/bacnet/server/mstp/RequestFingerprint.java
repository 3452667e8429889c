package io.ferrule.bacnet.server.mstp;

import io.ferrule.bacnet.application.Apdu;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.network.Npdu;
import io.ferrule.bacnet.server.link.ReceivedNpdu;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * Identifies the confirmed request that a queued reply answers. It holds checksums, so that it is
 * small.
 *
 * @param transaction the checksum of the client, the addressed device and the invoke id
 * @param request the checksum of the request's APDU
 */
record RequestFingerprint(long transaction, long request) {
  /** Null unless the message is a confirmed request. */
  static @Nullable RequestFingerprint of(ReceivedNpdu received) {
    try {
      Npdu npdu = Npdu.decode(received.npdu());
      if (npdu.forRouters() || !(Apdu.decode(npdu.payload()) instanceof Apdu.Request request)) {
        return null;
      }
      Octets id = Octets.of((byte) received.source().at(0), (byte) request.invokeId());
      return new RequestFingerprint(
          checksum(Npdu.of(npdu.destination(), npdu.source(), true, id).encode()),
          checksum(npdu.payload()));
    } catch (Malformed malformed) {
      return null;
    }
  }

  private static long checksum(Octets octets) {
    CRC32 crc = new CRC32();
    crc.update(octets.toArray());
    return crc.getValue();
  }
}
