package io.ferrule.bacnet.server.mstp;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The newest request of each transaction. The server runs on another thread, so its reply can reach
 * the link after the client has used the invoke id again.
 */
final class NewestRequests {
  private static final int MAX_TRANSACTIONS = 1024;

  private final Map<Long, RequestFingerprint> byTransaction = new LinkedHashMap<>();

  void heard(@Nullable RequestFingerprint request) {
    if (request != null) {
      byTransaction.remove(request.transaction());
      byTransaction.put(request.transaction(), request);
      if (byTransaction.size() > MAX_TRANSACTIONS) {
        byTransaction.remove(byTransaction.keySet().iterator().next());
      }
    }
  }

  /** Whether the client would take a reply to this request for that of a newer one. */
  boolean outdates(@Nullable RequestFingerprint request) {
    return request != null
        && !byTransaction.getOrDefault(request.transaction(), request).equals(request);
  }
}
