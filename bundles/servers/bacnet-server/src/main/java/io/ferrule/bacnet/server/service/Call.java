package io.ferrule.bacnet.server.service;

import io.ferrule.bacnet.application.Apdu;
import io.ferrule.bacnet.application.ErrorCode;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.server.layout.Node;
import java.util.function.BiConsumer;

/** A confirmed request that is being served. It is answered once. */
final class Call {
  private static final int ACK_HEADER = 3;
  private static final int SEGMENT_HEADER = 5;

  /** The count of segments from which a client means "more than 64". */
  private static final int MANY_SEGMENTS = 128;

  static final int LONGEST_REPLY = 256 * 1024;

  /** Tells one transaction from all others. */
  record Key(int device, Peer peer, int invokeId) {}

  private final Node node;
  private final Envelope envelope;
  private final Apdu.Request request;
  private final int maxApdu;
  private final BiConsumer<Call, Apdu.Reply> answer;

  Call(
      Node node,
      Envelope envelope,
      Apdu.Request request,
      int linkApdu,
      BiConsumer<Call, Apdu.Reply> answer) {
    this.node = node;
    this.envelope = envelope;
    this.request = request;
    this.answer = answer;
    maxApdu = Math.min(linkApdu, request.maxApdu());
  }

  Key key() {
    return new Key(node.instance(), envelope.peer(), request.invokeId());
  }

  Node node() {
    return node;
  }

  Envelope envelope() {
    return envelope;
  }

  Apdu.Request request() {
    return request;
  }

  Octets body() {
    return request.body();
  }

  int maxApdu() {
    return maxApdu;
  }

  boolean fitsWhole(Octets result) {
    return result.length() <= maxApdu - ACK_HEADER;
  }

  int segmentSize() {
    return maxApdu - SEGMENT_HEADER;
  }

  /** The longest result that the client can be sent. */
  int room() {
    int segments = request.maxSegments();
    if (segments == 1) {
      return maxApdu - ACK_HEADER;
    }
    return segments == 0 || segments >= MANY_SEGMENTS ? LONGEST_REPLY : segments * segmentSize();
  }

  void succeed() {
    answer.accept(this, new Apdu.SimpleAck(request.invokeId(), request.service()));
  }

  void succeed(Octets result) {
    if (result.length() > room()) {
      tooLong();
    } else {
      answer.accept(this, new Apdu.ComplexAck(request.invokeId(), request.service(), null, result));
    }
  }

  void tooLong() {
    abort(
        request.maxSegments() == 1
            ? Apdu.Abort.SEGMENTATION_NOT_SUPPORTED
            : Apdu.Abort.BUFFER_OVERFLOW);
  }

  void fail(ErrorCode error) {
    fail(error.encode());
  }

  void fail(Octets error) {
    answer.accept(this, new Apdu.Failure(request.invokeId(), request.service(), error));
  }

  void reject(int reason) {
    answer.accept(this, new Apdu.Reject(request.invokeId(), reason));
  }

  void abort(int reason) {
    answer.accept(this, new Apdu.Abort(request.invokeId(), true, reason));
  }
}
