package io.ferrule.api.event;

import io.ferrule.api.point.Write;
import java.util.List;

/**
 * Asks a driver to write. It may arrive more than once; see {@link WriteGate}.
 *
 * @param writes by name within the device, already checked against type and limits
 */
public record WriteRequest(long id, String device, List<Write> writes, long deadline)
    implements Message {
  public WriteRequest {
    writes = List.copyOf(writes);
  }
}
