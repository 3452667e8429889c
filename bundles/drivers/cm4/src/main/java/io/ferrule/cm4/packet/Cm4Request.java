package io.ferrule.cm4.packet;

/**
 * One request to a monitor.
 *
 * @param point 1 to 4 for point status; else 0
 */
public record Cm4Request(Cm4Command command, int point) {
  public static Cm4Request of(Cm4Command command) {
    return new Cm4Request(command, 0);
  }

  public static Cm4Request ofPoint(int point) {
    return new Cm4Request(Cm4Command.POINT, point);
  }

  @Override
  public String toString() {
    return point == 0 ? command.toString() : "status of point " + point;
  }
}
