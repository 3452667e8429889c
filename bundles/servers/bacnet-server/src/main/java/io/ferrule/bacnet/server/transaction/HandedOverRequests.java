package io.ferrule.bacnet.server.transaction;

import io.ferrule.bacnet.application.Apdu;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.network.Npdu;
import io.ferrule.bacnet.server.link.ReceivedNpdu;
import io.ferrule.bacnet.server.store.StoredCsvFile;
import io.ferrule.bacnet.server.store.StoredRow;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The requests that were still open when the previous server stopped. A client's repeat of one
 * reaches the next server, which must not execute it as a new write.
 */
public final class HandedOverRequests {
  private record RequestKey(Octets source, Octets npdu) {}

  private final Map<RequestKey, Long> inherited = new HashMap<>();
  private List<ReceivedNpdu> last = List.of();
  private final Map<ReceivedNpdu, Long> answeredAt = new HashMap<>();

  public void finishing(List<ReceivedNpdu> requests) {
    last = requests;
  }

  /** The same request after its answer is a new one, as it is for a server that keeps running. */
  public void answered(ReceivedNpdu request, long now) {
    if (last.contains(request)) {
      answeredAt.put(request, now);
    }
  }

  /** Whether the previous server was still serving the same request when this one arrived. */
  public boolean isRepeat(ReceivedNpdu received, long arrivedAt) {
    inherited.values().removeIf(until -> arrivedAt - until >= 0);
    if (inherited.isEmpty()) {
      return false;
    }
    RequestKey key = new RequestKey(received.source(), received.npdu());
    if (inherited.containsKey(key)) {
      return true;
    }
    // A client that uses an invoke id for something else has given up the request that had it.
    transactionOf(key)
        .ifPresent(
            reused ->
                inherited
                    .keySet()
                    .removeIf(open -> transactionOf(open).filter(reused::equals).isPresent()));
    return false;
  }

  public void write(StoredCsvFile.RowWriter out, long now) {
    last.forEach(
        request ->
            out.row(
                "served", request.source(), request.npdu(), answeredAt.getOrDefault(request, now)));
  }

  public void read(StoredRow row) {
    inherited.put(new RequestKey(row.octets(), row.octets()), row.number());
  }

  /** The client, the addressed device and the invoke id; empty unless it is a confirmed request. */
  private static Optional<RequestKey> transactionOf(RequestKey key) {
    try {
      Npdu npdu = Npdu.decode(key.npdu());
      if (npdu.forRouters() || !(Apdu.decode(npdu.payload()) instanceof Apdu.Request request)) {
        return Optional.empty();
      }
      Octets id = Octets.of((byte) request.invokeId());
      return Optional.of(
          new RequestKey(
              key.source(), Npdu.of(npdu.destination(), npdu.source(), true, id).encode()));
    } catch (Malformed malformed) {
      return Optional.empty();
    }
  }
}
