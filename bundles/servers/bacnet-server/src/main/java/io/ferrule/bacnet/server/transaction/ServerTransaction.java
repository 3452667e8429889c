package io.ferrule.bacnet.server.transaction;

import io.ferrule.bacnet.application.Apdu;
import io.ferrule.bacnet.application.ErrorCode;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.server.layout.ServedDevice;
import io.ferrule.bacnet.server.network.ApduOrigin;
import io.ferrule.bacnet.server.network.PeerAddress;
import java.util.function.BiConsumer;

/** A confirmed request that is being served. It is answered once. */
public final class ServerTransaction {
  private static final int ACK_HEADER = 3;
  private static final int SEGMENT_HEADER = 5;

  /** A maximum segment count of this or more means "more than 64". */
  private static final int MANY_SEGMENTS = 128;

  static final int LONGEST_REPLY = 256 * 1024;

  /** Identifies a transaction. */
  public record TransactionKey(int device, PeerAddress peer, int invokeId) {}

  private final ServedDevice device;
  private final ApduOrigin origin;
  private final Apdu.Request request;
  private final int maxApdu;
  private final BiConsumer<ServerTransaction, Apdu.Reply> answer;

  ServerTransaction(
      ServedDevice device,
      ApduOrigin origin,
      Apdu.Request request,
      int linkApdu,
      BiConsumer<ServerTransaction, Apdu.Reply> answer) {
    this.device = device;
    this.origin = origin;
    this.request = request;
    this.answer = answer;
    maxApdu = Math.min(linkApdu, request.maxApdu());
  }

  TransactionKey key() {
    return new TransactionKey(device.instance(), origin.peer(), request.invokeId());
  }

  public ServedDevice device() {
    return device;
  }

  public ApduOrigin origin() {
    return origin;
  }

  public Apdu.Request request() {
    return request;
  }

  public Octets body() {
    return request.body();
  }

  public int maxApdu() {
    return maxApdu;
  }

  boolean fitsWhole(Octets result) {
    return result.length() <= maxApdu - ACK_HEADER;
  }

  int segmentSize() {
    return maxApdu - SEGMENT_HEADER;
  }

  /** The longest result that the client can be sent. */
  public int maxResultLength() {
    int segments = request.maxSegments();
    if (segments == 1) {
      return maxApdu - ACK_HEADER;
    }
    return segments == 0 || segments >= MANY_SEGMENTS ? LONGEST_REPLY : segments * segmentSize();
  }

  public void succeed() {
    answer.accept(this, new Apdu.SimpleAck(request.invokeId(), request.service()));
  }

  public void succeed(Octets result) {
    if (result.length() > maxResultLength()) {
      tooLong();
    } else {
      answer.accept(this, new Apdu.ComplexAck(request.invokeId(), request.service(), null, result));
    }
  }

  public void tooLong() {
    abort(
        request.maxSegments() == 1
            ? Apdu.Abort.SEGMENTATION_NOT_SUPPORTED
            : Apdu.Abort.BUFFER_OVERFLOW);
  }

  public void fail(ErrorCode error) {
    fail(error.encode());
  }

  public void fail(Octets error) {
    answer.accept(this, new Apdu.Failure(request.invokeId(), request.service(), error));
  }

  public void reject(int reason) {
    answer.accept(this, new Apdu.Reject(request.invokeId(), reason));
  }

  public void abort(int reason) {
    answer.accept(this, new Apdu.Abort(request.invokeId(), true, reason));
  }
}
