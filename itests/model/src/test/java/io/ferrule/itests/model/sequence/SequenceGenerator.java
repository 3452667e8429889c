package io.ferrule.itests.model.sequence;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Makes the sequence of a seed. Most steps of one sequence concern the same few points and clients,
 * because faults hide where steps meet.
 */
public final class SequenceGenerator {
  private static final int STEPS = 40;
  private static final List<Integer> PAUSES =
      List.of(0, 0, 1, 5, 20, 60, 150, 150, 320, 320, 600, 1100, 2500);
  private static final List<Integer> PRIORITIES = List.of(4, 8, 8, 16, 16);

  private final Random random;
  private final Plant plant;
  private final List<Point> favouritePoints;
  private final List<ClientName> favouriteClients;
  private final List<Step> steps = new ArrayList<>();
  private final Map<Point, List<Integer>> written = new HashMap<>();
  private ClientName lastClient = ClientName.BMS;
  private int nextValue = 100;

  private SequenceGenerator(long seed) {
    // The first numbers of Random are alike for neighbouring seeds.
    random = new Random(seed * 0x9E3779B97F4A7C15L);
    List<FieldLine> lines = List.of(FieldLine.values());
    boolean settles = random.nextInt(4) == 0 && !Plant.BASELINE;
    boolean limitsOutputs = random.nextInt(4) == 0 && !Plant.BASELINE;
    plant = new Plant(List.of(pick(lines), pick(lines)), settles, limitsOutputs);
    List<Point> ofFirst = Point.ALL.subList(0, Point.ROWS);
    favouritePoints = List.of(pick(ofFirst), pick(ofFirst), new Point(0, output()));
    favouriteClients = List.of(pick(List.of(ClientName.values())), anyClient());
  }

  public static Sequence generate(long seed) {
    SequenceGenerator generator = new SequenceGenerator(seed);
    while (generator.steps.size() < STEPS) {
      generator.addStep();
    }
    return new Sequence(generator.plant, List.copyOf(generator.steps));
  }

  private void addStep() {
    Point point = random.nextInt(8) == 0 ? pick(Point.ALL) : pick(favouritePoints);
    String device = Point.deviceName(point.device());
    int dice = random.nextInt(100);
    if (dice < 22) {
      read(point);
    } else if (dice < 58) {
      write(point);
      int next = random.nextInt(8);
      if (next < 2) {
        add("read", Words.of(lastClient), point, 1);
      } else if (next < 4) {
        add("retry", Words.of(lastClient));
      }
    } else if (dice < 62) {
      add("retry", Words.of(lastClient));
    } else if (dice < 71) {
      change(point);
    } else if (dice < 86) {
      Fault fault = pick(List.of(Fault.values()).subList(1, Fault.values().length));
      add("fault", device, Words.of(fault), pick(List.of("read", "write", "write")));
    } else if (dice < 88) {
      add("dead", device, pick(List.of(400, 2000, 6000)));
    } else if (dice < 90) {
      add(pick(List.of("disconnect", "reboot")), device);
    } else if (dice < 94) {
      add("edit", edit(point.device()));
    } else if (dice < 98) {
      add(
          "swap",
          pick(List.of(device, device, Words.of(lastClient), Words.of(lastClient), "points")));
    } else {
      add(
          pick(List.of("restart", "kill", "power-cut")),
          random.nextInt(4) == 0 ? edit(point.device()) : "");
    }
  }

  private void read(Point point) {
    if (point.row().output() && random.nextBoolean()) {
      add("slots", point);
    } else if (point.row().onDemand()) {
      Point first =
          new Point(point.device(), pick(List.of(Row.TEMP, Row.WORD0, Row.WORD1, Row.WORD2)));
      add("read", client(), first, 1 + random.nextInt(4));
      if (random.nextBoolean()) {
        change(point);
        read(point);
      }
    } else {
      add("read", client(), point, pick(List.of(1, 1, 2)));
    }
  }

  private void change(Point point) {
    add("change", point, 1000 + 10 * steps.size());
  }

  private void write(Point point) {
    if (point.row().output() && random.nextInt(10) > 0) {
      lastClient = ClientName.BMS;
      if (random.nextInt(5) < 2) {
        add("release", point, pick(PRIORITIES));
      } else {
        add("command", point, pick(PRIORITIES), value(point));
      }
      return;
    }
    String client = client();
    if (lastClient == ClientName.BMS && point.row().output()) {
      add("command", point, 16, value(point));
    } else {
      int count = lastClient == ClientName.BMS || random.nextInt(4) > 0 ? 1 : 2;
      List<String> values = point.range(count).stream().map(each -> "" + value(each)).toList();
      add("write", client, point, String.join(" ", values));
    }
  }

  /** Mostly a new value, so that a write can be traced. Also recent ones, and refused ones. */
  private int value(Point point) {
    List<Integer> earlier = written.computeIfAbsent(point, none -> new ArrayList<>());
    int dice = random.nextInt(20);
    if (dice == 0) {
      return pick(List.of(Row.ENCODE_LIMIT, Row.MAX + 1));
    }
    boolean again = dice < 8 && !earlier.isEmpty();
    earlier.add(
        again
            ? pick(earlier.subList(Math.max(0, earlier.size() - 2), earlier.size()))
            : nextValue++);
    return earlier.get(earlier.size() - 1);
  }

  private String edit(int device) {
    String far = plant.line(device).tcp() ? "port" : "rows";
    return Point.deviceName(device) + " " + pick(List.of("description", "rows", far, far));
  }

  private String client() {
    lastClient = random.nextInt(8) == 0 ? anyClient() : pick(favouriteClients);
    return Words.of(lastClient);
  }

  private ClientName anyClient() {
    return pick(List.of(ClientName.values()));
  }

  private Row output() {
    return pick(List.of(Row.OUT, Row.FAN));
  }

  private void add(Object... words) {
    String text = Stream.of(words).map(Object::toString).collect(Collectors.joining(" "));
    steps.add(Step.parse(pick(PAUSES) + " " + text));
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
