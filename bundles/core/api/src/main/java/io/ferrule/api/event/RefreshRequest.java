package io.ferrule.api.event;

import java.util.List;

/**
 * Asks a driver to read points now. It may arrive more than once.
 *
 * @param points by name within the device
 */
public record RefreshRequest(long id, String device, List<String> points, long deadline)
    implements Message {
  public RefreshRequest {
    points = List.copyOf(points);
  }
}
