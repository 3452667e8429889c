package io.ferrule.console.points;

import io.ferrule.api.admin.InstanceInfo;
import io.ferrule.api.config.Kind;
import io.ferrule.api.config.ServedPoint;
import io.ferrule.api.point.Access;
import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Points;
import io.ferrule.api.point.Quality;
import io.ferrule.api.point.Reading;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import io.ferrule.console.http.GatewayServices;
import io.ferrule.console.http.HttpReply;
import io.ferrule.console.http.HttpStatusException;
import io.ferrule.console.http.RequestFields;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The routes that list points. Filtering, sorting and paging are done here, so that the browser
 * gets only the rows that it shows.
 */
public final class PointRoutes {
  private static final int MAX_ROWS = 1000;

  private final GatewayServices gateway;
  private final LongSupplier clock;
  private final TrendBuffer trends = new TrendBuffer();

  public PointRoutes(GatewayServices gateway, LongSupplier clock) {
    this.gateway = gateway;
    this.clock = clock;
  }

  /** Where a server offers a point. */
  record ServerAddress(String server, String address, String encoding, Access access) {}

  /** Values are text, since JavaScript's numbers would round those of 64 bits. */
  record PointRow(
      String name,
      Optional<String> value,
      String unit,
      Quality quality,
      String reason,
      Optional<Long> age,
      List<@Nullable Float> trend,
      String address,
      String raw,
      List<ServerAddress> served,
      ValueType type,
      Access access,
      String encoding,
      String description,
      Optional<String> min,
      Optional<String> max,
      List<String> states) {}

  record PointPage(
      int total, int matching, int offset, List<String> devices, List<PointRow> points) {}

  record PointDetail(
      PointRow point,
      boolean onDemand,
      boolean releases,
      String table,
      Map<Integer, String> priorities,
      List<ByteOrderPreview.DecodedValue> orders) {}

  /** What to sort by. */
  enum SortKey {
    NAME,
    VALUE,
    QUALITY,
    AGE,
    ADDRESS
  }

  public HttpReply page(RequestFields query) throws HttpStatusException {
    query.only(
        "q", "names", "device", "quality", "writable", "sort", "descending", "offset", "limit");
    Points points = gateway.points();
    Map<String, List<ServerAddress>> served = served();
    List<LivePoint> all = LivePoint.all(points);
    long now = clock.getAsLong();
    trends.sample(all, now);

    List<LivePoint> matching =
        new ArrayList<>(all.stream().filter(filter(query, points, served)).toList());
    if (query.has("sort")) {
      Comparator<LivePoint> order = order(query.choice("sort", SortKey.class), now);
      matching.sort(query.flag("descending") ? order.reversed() : order);
    }
    int offset = (int) query.number("offset", 0, Integer.MAX_VALUE, 0);
    List<PointRow> rows =
        matching.stream()
            .skip(offset)
            .limit(query.number("limit", 0, MAX_ROWS, MAX_ROWS))
            .map(point -> row(point, served, now))
            .toList();
    return HttpReply.json(
        new PointPage(all.size(), matching.size(), offset, LivePoint.devices(points), rows));
  }

  public HttpReply one(RequestFields query) throws HttpStatusException {
    Points points = gateway.points();
    LivePoint point = LivePoint.of(points, query.text("name"));
    Map<Integer, String> priorities = new TreeMap<>();
    points.priorities(point.name()).forEach((slot, value) -> priorities.put(slot, text(value)));
    return HttpReply.json(
        new PointDetail(
            row(point, served(), clock.getAsLong()),
            points.readsOnDemand(point.name()),
            point.info().access().writable() && points.releases(point.name()),
            tableOf(point.device()),
            priorities,
            point.info().type() == ValueType.TEXT
                ? List.of()
                : ByteOrderPreview.of(point.reading().raw())));
  }

  /** Empty for a device whose points are built into its driver. */
  private String tableOf(String device) throws HttpStatusException {
    return gateway.administration().overview().instances().stream()
        .filter(it -> it.role().equals(Optional.of(Kind.Role.DEVICE)) && it.name().equals(device))
        .map(it -> it.keys().getOrDefault("table", ""))
        .findFirst()
        .orElse("");
  }

  private Map<String, List<ServerAddress>> served() throws HttpStatusException {
    Map<String, List<ServerAddress>> served = new HashMap<>();
    // The list shows the first address, and one from a table says more than an automatic one.
    List<InstanceInfo> servers = new ArrayList<>(gateway.administration().overview().instances());
    servers.sort(Comparator.comparing(server -> server.served().isEmpty()));
    for (InstanceInfo server : servers) {
      for (ServedPoint it : gateway.served(server)) {
        served
            .computeIfAbsent(it.point(), point -> new ArrayList<>(1))
            .add(new ServerAddress(server.name(), it.address(), it.encoding(), it.access()));
      }
    }
    return served;
  }

  private static Predicate<LivePoint> filter(
      RequestFields query, Points points, Map<String, List<ServerAddress>> served)
      throws HttpStatusException {
    String device = query.text("device", "");
    boolean writable = query.flag("writable");
    Predicate<LivePoint> filter =
        point ->
            (device.isEmpty() || point.device().equals(device))
                && (!writable || point.info().access().writable());
    if (query.has("names")) {
      Set<String> names = query.text("names").lines().collect(Collectors.toSet());
      filter = filter.and(point -> names.contains(point.name()));
    }
    if (query.text("quality", "").equals("not-good")) {
      filter = filter.and(point -> point.isFaulty(points));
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

  private static String searchable(LivePoint point, Map<String, List<ServerAddress>> served) {
    PointInfo info = point.info();
    StringBuilder text =
        new StringBuilder(
            String.join(" ", point.name(), info.address(), info.unit(), info.description()));
    for (ServerAddress place : served.getOrDefault(point.name(), List.of())) {
      text.append(' ').append(place.address());
    }
    return text.toString().toLowerCase(Locale.ROOT);
  }

  private static Comparator<LivePoint> order(SortKey sort, long now) {
    return switch (sort) {
      case NAME -> Comparator.comparing(LivePoint::name, NaturalOrder::compare);
      case VALUE -> Comparator.comparingDouble(LivePoint::number);
      case QUALITY -> Comparator.comparing(point -> point.reading().quality());
      case AGE -> Comparator.comparingLong(p -> age(p.reading(), now).orElse(Long.MAX_VALUE));
      case ADDRESS -> Comparator.comparing(p -> p.info().address(), NaturalOrder::compare);
    };
  }

  private PointRow row(LivePoint point, Map<String, List<ServerAddress>> served, long now) {
    PointInfo info = point.info();
    Reading reading = point.reading();
    return new PointRow(
        point.name(),
        Optional.ofNullable(reading.value()).map(PointRoutes::text),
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
        LivePoint.limit(info.min()),
        LivePoint.limit(info.max()),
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
