package io.ferrule.itests.model.check;

import io.ferrule.itests.model.sequence.ClientName;
import io.ferrule.itests.model.sequence.Point;
import io.ferrule.itests.model.sequence.Words;
import java.util.List;

/** A client's request, and its answer once that has come. Times are those of the history. */
public final class Request {
  /** In place of a value: a release, an empty slot, or a point that was served as not good. */
  public static final int NULL = -1;

  /** What a request asks for. */
  public enum Service {
    READ,
    WRITE,
    COMMAND,
    SLOTS
  }

  /**
   * The content of a request.
   *
   * @param values one for each point of a write or command
   * @param priority of a command; else 0
   */
  public record Content(Service service, List<Point> points, List<Integer> values, int priority) {
    public static Content read(List<Point> points) {
      return new Content(Service.READ, points, List.of(), 0);
    }

    public static Content write(Point first, List<Integer> values) {
      return new Content(Service.WRITE, first.range(values.size()), values, 0);
    }

    public static Content command(Point point, int priority, int value) {
      return new Content(Service.COMMAND, List.of(point), List.of(value), priority);
    }

    public static Content slots(Point point) {
      return new Content(Service.SLOTS, List.of(point), List.of(), 0);
    }
  }

  final ClientName client;
  final Content content;
  final long asked;
  long answered = Long.MAX_VALUE;
  Answer answer = Answer.NONE;

  /** The value of each point, or of each of the 16 slots. */
  List<Integer> shown = List.of();

  Request(ClientName client, Content content, long asked) {
    this.client = client;
    this.content = content;
    this.asked = asked;
  }

  public Content content() {
    return content;
  }

  public Answer answer() {
    return answer;
  }

  /** Whether it succeeded, and served no point as not good. */
  public boolean whollyGood() {
    return answer == Answer.SUCCESS && (content.service != Service.READ || !shown.contains(NULL));
  }

  boolean is(Service service, Point point) {
    return content.service == service && content.points.contains(point);
  }

  int valueFor(Point point) {
    return content.values.get(content.points.indexOf(point));
  }

  /** Whether the tables allow every value of this write or command. */
  boolean acceptable() {
    return content.points.stream().allMatch(point -> point.row().accepts(valueFor(point)));
  }

  @Override
  public String toString() {
    return Words.of(client)
        + " "
        + Words.of(content.service)
        + " "
        + content.points
        + (content.values.isEmpty() ? "" : " = " + History.show(content.values))
        + (content.priority == 0 ? "" : " at priority " + content.priority);
  }
}
