package io.ferrule.cm4;

/**
 * One question for a monitor.
 *
 * @param point 1 to 4 for point status; else 0
 */
record Request(Command command, int point) {
  static Request of(Command command) {
    return new Request(command, 0);
  }

  static Request ofPoint(int point) {
    return new Request(Command.POINT, point);
  }

  @Override
  public String toString() {
    return point == 0 ? command.toString() : "status of point " + point;
  }
}
