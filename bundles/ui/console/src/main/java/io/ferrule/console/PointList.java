package io.ferrule.console;

import io.ferrule.api.admin.InstanceInfo;
import io.ferrule.api.config.ServedPoint;
import io.ferrule.api.point.Access;
import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Points;
import io.ferrule.api.point.Quality;
import io.ferrule.api.point.Reading;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Filters, sorts and cuts the list of points here, so that a page gets only the rows it shows. */
final class PointList {
  private static final int MOST_ROWS = 1000;

  private final Gateway gateway;
  private final LongSupplier clock;
  private final Trends trends = new Trends();

  PointList(Gateway gateway, LongSupplier clock) {
    this.gateway = gateway;
    this.clock = clock;
  }

  /** Where a server offers a point. */
  record Served(String server, String address, String encoding, Access access) {}

  /** Values are text, since JavaScript's numbers would round those of 64 bits. */
  record Row(
      String name,
      Optional<String> value,
      String unit,
      Quality quality,
      String reason,
      Optional<Long> age,
      List<@Nullable Float> trend,
      String address,
      String raw,
      List<Served> served,
      ValueType type,
      Access access,
      String encoding,
      String description,
      Optional<String> min,
      Optional<String> max,
      List<String> states) {}

  record Page(int total, int matching, int offset, List<String> devices, List<Row> points) {}

  record Detail(
      Row point,
      boolean onDemand,
      Map<Integer, String> priorities,
      List<ByteOrders.Reading> orders) {}

  /** What to sort by. */
  enum Sort {
    NAME,
    VALUE,
    QUALITY,
    AGE,
    ADDRESS
  }

  Reply page(Fields query) throws Refusal {
    query.only("q", "device", "quality", "writable", "sort", "descending", "offset", "limit");
    Points points = gateway.points();
    Map<String, List<Served>> served = served();
    List<Live> all = Live.all(points);
    long now = clock.getAsLong();
    trends.sample(all, now);

    List<Live> matching =
        new ArrayList<>(all.stream().filter(filter(query, points, served)).toList());
    if (query.has("sort")) {
      Comparator<Live> order = order(query.choice("sort", Sort.class), now);
      matching.sort(query.flag("descending") ? order.reversed() : order);
    }
    int offset = (int) query.number("offset", 0, Integer.MAX_VALUE, 0);
    List<Row> rows =
        matching.stream()
            .skip(offset)
            .limit(query.number("limit", 0, MOST_ROWS, MOST_ROWS))
            .map(point -> row(point, served, now))
            .toList();
    return Reply.json(new Page(all.size(), matching.size(), offset, points.devices(), rows));
  }

  Reply one(Fields query) throws Refusal {
    Points points = gateway.points();
    Live point = Live.of(points, query.text("name"));
    Map<Integer, String> priorities = new TreeMap<>();
    points.priorities(point.name()).forEach((slot, value) -> priorities.put(slot, text(value)));
    return Reply.json(
        new Detail(
            row(point, served(), clock.getAsLong()),
            points.readsOnDemand(point.name()),
            priorities,
            point.info().type() == ValueType.TEXT
                ? List.of()
                : ByteOrders.of(point.reading().raw())));
  }

  private Map<String, List<Served>> served() throws Refusal {
    Map<String, List<Served>> served = new HashMap<>();
    for (InstanceInfo server : gateway.administration().overview().instances()) {
      for (ServedPoint it : server.served()) {
        served
            .computeIfAbsent(it.point(), point -> new ArrayList<>(1))
            .add(new Served(server.name(), it.address(), it.encoding(), it.access()));
      }
    }
    return served;
  }

  private static Predicate<Live> filter(
      Fields query, Points points, Map<String, List<Served>> served) throws Refusal {
    String device = query.text("device", "");
    boolean writable = query.flag("writable");
    Predicate<Live> filter =
        point ->
            (device.isEmpty() || point.device().equals(device))
                && (!writable || point.info().access().writable());
    if (query.text("quality", "").equals("not-good")) {
      filter = filter.and(point -> point.isAmiss(points));
    } else if (query.has("quality")) {
      Quality quality = query.choice("quality", Quality.class);
      filter = filter.and(point -> point.reading().quality() == quality);
    }
    String sought = query.text("q", "").strip().toLowerCase(Locale.ROOT);
    if (sought.isEmpty()) {
      return filter;
    }
    List<String> words = List.of(sought.split("\\s+", -1));
    return filter.and(point -> words.stream().allMatch(searchable(point, served)::contains));
  }

  private static String searchable(Live point, Map<String, List<Served>> served) {
    PointInfo info = point.info();
    StringBuilder text =
        new StringBuilder(
            String.join(" ", point.name(), info.address(), info.unit(), info.description()));
    for (Served place : served.getOrDefault(point.name(), List.of())) {
      text.append(' ').append(place.address());
    }
    return text.toString().toLowerCase(Locale.ROOT);
  }

  private static Comparator<Live> order(Sort sort, long now) {
    return switch (sort) {
      case NAME -> Comparator.comparing(Live::name, NaturalOrder::compare);
      case VALUE -> Comparator.comparingDouble(Live::number);
      case QUALITY -> Comparator.comparing(point -> point.reading().quality());
      case AGE -> Comparator.comparingLong(p -> age(p.reading(), now).orElse(Long.MAX_VALUE));
      case ADDRESS -> Comparator.comparing(p -> p.info().address(), NaturalOrder::compare);
    };
  }

  private Row row(Live point, Map<String, List<Served>> served, long now) {
    PointInfo info = point.info();
    Reading reading = point.reading();
    return new Row(
        point.name(),
        Optional.ofNullable(reading.value()).map(PointList::text),
        info.unit(),
        reading.quality(),
        reading.reason(),
        age(reading, now),
        trends.of(point.name()),
        info.address(),
        reading.raw(),
        served.getOrDefault(point.name(), List.of()),
        info.type(),
        info.access(),
        info.encoding(),
        info.description(),
        Live.limit(info.min()),
        Live.limit(info.max()),
        info.states());
  }

  private static Optional<Long> age(Reading reading, long now) {
    return Optional.ofNullable(reading.value())
        .map(value -> TimeUnit.NANOSECONDS.toMillis(Math.max(0, now - reading.readAt())));
  }

  /** A meter's 12345678.5 reads better than 1.23456785E7. */
  private static String text(Value value) {
    if (value instanceof Value.Real real) {
      double size = Math.abs(real.value());
      if (size >= 1e7 && size < 1e15) {
        return BigDecimal.valueOf(real.value()).toPlainString();
      }
    }
    return value.toString();
  }
}
