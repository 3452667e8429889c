package io.ferrule.modbus.slave.unit;

import io.ferrule.api.point.Points;
import io.ferrule.api.point.Reading;
import io.ferrule.api.port.Loop;
import io.ferrule.modbus.Refusal;
import io.ferrule.modbus.pdu.request.ReadRequest;
import io.ferrule.modbus.pdu.response.ReadResponse;
import io.ferrule.modbus.slave.ModbusSlavePlan;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Serves one unit's reads: at once, or after on-demand points have been read from their devices.
 */
final class ReadRequestHandler {
  private static final int CACHE_BITS = 6;
  private static final int GOLDEN_RATIO = 0x9E3779B9;

  private final ModbusSlavePlan plan;
  private final Loop loop;
  private final Points points;

  /** Masters ask for the same few ranges over and over. */
  private final @Nullable ReadRangeImage[] images = new ReadRangeImage[1 << CACHE_BITS];

  ReadRequestHandler(ModbusSlavePlan plan, Loop loop, Points points) {
    this.plan = plan;
    this.loop = loop;
    this.points = points;
  }

  ReadRangeImage imageOf(ReadRequest read) throws Refusal {
    int key = read.address() << 13 | read.quantity() << 2 | (read.area().bits() ? 2 : 0);
    key |= read.area().writable() ? 1 : 0;
    int slot = (key * GOLDEN_RATIO) >>> (Integer.SIZE - CACHE_BITS);
    ReadRangeImage image = images[slot];
    if (image == null || !image.covers(read)) {
      image = new ReadRangeImage(plan, read, points);
      images[slot] = image;
    }
    return image;
  }

  /** Ends the transaction with the response that the last argument makes of the data. */
  void serve(
      SlaveTransaction transaction,
      ReadRangeImage image,
      Function<ByteBuffer, ReadResponse> response) {
    Optional<CompletionStage<List<Reading>>> refresh = image.points().refresh(plan.demandTimeout());
    if (refresh.isEmpty()) {
      answer(transaction, image, image.points().read(), response);
    } else {
      transaction.unit().count(DiagnosticCounter.REFRESHES);
      refresh
          .get()
          .thenAccept(
              readings -> loop.execute(() -> answer(transaction, image, readings, response)));
    }
  }

  private void answer(
      SlaveTransaction transaction,
      ReadRangeImage image,
      List<Reading> readings,
      Function<ByteBuffer, ReadResponse> response) {
    try {
      transaction.respond(response.apply(image.data(readings)));
    } catch (Refusal refusal) {
      if (plan.bad() == ModbusSlavePlan.BadPointPolicy.SILENT) {
        transaction.ignore(refusal);
      } else {
        transaction.refuse(refusal);
      }
    }
  }
}
