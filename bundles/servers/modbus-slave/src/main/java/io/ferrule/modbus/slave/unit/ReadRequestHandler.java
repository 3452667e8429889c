package io.ferrule.modbus.slave.unit;

import io.ferrule.api.point.Points;
import io.ferrule.api.point.Reading;
import io.ferrule.api.port.Loop;
import io.ferrule.modbus.Area;
import io.ferrule.modbus.Refusal;
import io.ferrule.modbus.pdu.request.ReadRequest;
import io.ferrule.modbus.pdu.request.ReadWriteMultipleRegistersRequest;
import io.ferrule.modbus.pdu.request.RequestPdu;
import io.ferrule.modbus.slave.ModbusSlavePlan;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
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

  /** The range of each image: 16 bits of address, 11 of quantity and 2 of area. */
  private final int[] keys = new int[images.length];

  ReadRequestHandler(ModbusSlavePlan plan, Loop loop, Points points) {
    this.plan = plan;
    this.loop = loop;
    this.points = points;
  }

  ReadRangeImage imageOf(ReadRequest read) throws Refusal {
    Area area = read.area();
    int key = read.address() << 13 | read.quantity() << 2 | (area.bits() ? 2 : 0);
    key |= area.writable() ? 1 : 0;
    int slot = (key * GOLDEN_RATIO) >>> (Integer.SIZE - CACHE_BITS);
    ReadRangeImage image = images[slot];
    if (image == null || keys[slot] != key) {
      image = new ReadRangeImage(plan, read, points);
      images[slot] = image;
      keys[slot] = key;
    }
    return image;
  }

  /** Answers a request of function 1 to 4 or 23 from the image of the range that it reads. */
  void serve(SlaveTransaction transaction, ReadRangeImage image, RequestPdu request) {
    Optional<CompletionStage<List<Reading>>> refresh = image.points().refresh(plan.demandTimeout());
    if (refresh.isEmpty()) {
      answer(transaction, image, image.points().read(), request);
    } else {
      if (!refresh.get().toCompletableFuture().isDone()) {
        transaction.unit().count(DiagnosticCounter.REFRESHES);
      }
      refresh
          .get()
          .thenAccept(
              readings -> loop.execute(() -> answer(transaction, image, readings, request)));
    }
  }

  private void answer(
      SlaveTransaction transaction,
      ReadRangeImage image,
      List<Reading> readings,
      RequestPdu request) {
    try {
      if (request instanceof ReadWriteMultipleRegistersRequest both) {
        transaction.respond(both.response(image.data(readings)));
      } else {
        transaction.finish(image.responsePdu(readings));
      }
    } catch (Refusal refusal) {
      if (plan.bad() == ModbusSlavePlan.BadPointPolicy.SILENT) {
        transaction.ignore(refusal);
      } else {
        transaction.refuse(refusal);
      }
    }
  }
}
