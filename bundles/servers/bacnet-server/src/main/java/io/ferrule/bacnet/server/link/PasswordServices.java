package io.ferrule.bacnet.server.link;

import io.ferrule.bacnet.application.Apdu;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.network.Npdu;

/** Finds the requests whose bytes a trace must not show. */
public final class PasswordServices {
  private static final int DEVICE_COMMUNICATION_CONTROL = 17;
  private static final int REINITIALIZE_DEVICE = 20;

  private PasswordServices() {}

  /** An NPDU that cannot be decoded may be a damaged one of these. */
  public static boolean mayHoldPassword(Octets octets) {
    try {
      Npdu npdu = Npdu.decode(octets);
      return !npdu.forRouters()
          && Apdu.decode(npdu.payload()) instanceof Apdu.Request request
          && (request.service() == DEVICE_COMMUNICATION_CONTROL
              || request.service() == REINITIALIZE_DEVICE);
    } catch (Malformed malformed) {
      return true;
    }
  }
}
