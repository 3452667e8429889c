package io.ferrule.bacnet.server.numbering;

import io.ferrule.api.point.StatusPoint;
import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.bacnet.server.layout.PointObjectType;
import io.ferrule.bacnet.server.layout.PointPaths;
import io.ferrule.bacnet.server.store.StoredCsvFile;
import io.ferrule.bacnet.server.store.StoredRow;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Hands out instances, and remembers them. Each field device has a block of 1,000 in the gateway's
 * own device: its view is at 0, its points from 1, and its status points at the end. One with more
 * points gets further blocks.
 */
public final class InstanceAllocator {
  public static final int BLOCK = 1000;

  private static final int FIRST_STATUS = 996;
  private static final int LAST_BLOCK = ObjectId.WILDCARD / BLOCK - 1;
  private static final int MAX_REMEMBERED = 150_000;

  /** The scope in which the devices themselves are registered. No field device has this name. */
  private static final String DEVICES = "/";

  /** The field device of each block from 1. */
  private final List<String> blocks = new ArrayList<>();

  private final Map<String, Integer> firstBlocks = new HashMap<>();
  private final Map<String, InstanceRegistry> scopes = new TreeMap<>();

  /** By scope and field device: where the search for a free instance starts. */
  private final Map<List<String>, Integer> cursors = new HashMap<>();

  private final boolean frozen;
  private int remembered;

  /**
   * Creates an empty allocator.
   *
   * @param frozen it gives no new numbers, since they could not be saved
   */
  InstanceAllocator(boolean frozen) {
    this.frozen = frozen;
  }

  /** Reads a stored row of the type {@code block} or {@code object}. */
  void read(String rowType, StoredRow row) {
    if (rowType.equals("object")) {
      scope(row.text()).claim(row.objectId(), row.text());
      remembered++;
    } else if (rowType.equals("block")
        && row.integer() == blocks.size() + 1
        && blocks.size() < LAST_BLOCK) {
      addBlock(row.text());
    } else {
      throw new IllegalArgumentException(rowType);
    }
  }

  /**
   * Adds the other allocator's instances that do not conflict, so that they are not given out
   * again.
   */
  void mergeUnused(InstanceAllocator other) {
    int common = blocks.size();
    if (other.blocks.size() > common && other.blocks.subList(0, common).equals(blocks)) {
      other.blocks.subList(common, other.blocks.size()).forEach(this::addBlock);
    }
    other.scopes.forEach((name, registry) -> scope(name).mergeUnused(registry));
  }

  void write(StoredCsvFile.RowWriter out) {
    for (int index = 0; index < blocks.size(); index++) {
      out.row("block", index + 1, blocks.get(index));
    }
    scopes.forEach(
        (scope, registry) ->
            registry.forEach(
                (id, owner) -> out.row("object", scope, id.type(), id.instance(), owner)));
  }

  /** A field device's first block, which is also its MAC address; empty if it can have none. */
  public Optional<Integer> block(String device) {
    return Optional.ofNullable(firstBlocks.get(device)).or(() -> newBlock(device));
  }

  /** Gives an object to a point, and tells which point had it before, if another did. */
  public Optional<String> claim(String scope, ObjectId id, String point) {
    return scope(scope).claim(id, point);
  }

  /** Like {@link #claim}, for a device instance; the gateway's own device has the empty name. */
  public Optional<String> claimDevice(int instance, String device) {
    return claim(DEVICES, new ObjectId(ObjectId.DEVICE, instance), device);
  }

  public Optional<ObjectId> virtualDevice(String device, int preferred) {
    InstanceRegistry registry = scope(DEVICES);
    return allocate(
        registry,
        ObjectId.DEVICE,
        device,
        () ->
            IntStream.iterate(preferred, next -> next + 1)
                .map(next -> next % ObjectId.WILDCARD)
                .filter(registry::isFree)
                .boxed()
                .findFirst());
  }

  public Optional<ObjectId> object(String scope, PointObjectType type, String point) {
    InstanceRegistry registry = scope(scope);
    String device = PointPaths.deviceOf(point);
    return allocate(
        registry,
        type.code(),
        point,
        () ->
            PointPaths.statusOf(point)
                .flatMap(status -> block(device).map(block -> block * BLOCK + offset(status)))
                .filter(registry::isFree)
                .or(() -> nextFree(scope, device)));
  }

  private Optional<ObjectId> allocate(
      InstanceRegistry registry, int type, String owner, Supplier<Optional<Integer>> fresh) {
    Optional<ObjectId> id = registry.lastInstanceOf(type, owner);
    if (id.isEmpty() && !frozen && remembered < MAX_REMEMBERED) {
      id = fresh.get().map(instance -> new ObjectId(type, instance));
      remembered++;
    }
    id.ifPresent(given -> registry.claim(given, owner));
    return id;
  }

  private Optional<Integer> nextFree(String scope, String device) {
    InstanceRegistry registry = scope(scope);
    List<String> key = List.of(scope, device);
    int next = cursors.getOrDefault(key, 1);
    while (!registry.isFree(next) || (scope.isEmpty() && !isFor(device, next))) {
      int block = next / BLOCK;
      if (scope.isEmpty() && block > blocks.size()) {
        if (newBlock(device).isEmpty()) {
          return Optional.empty();
        }
      } else {
        next = scope.isEmpty() && !owns(device, block) ? (block + 1) * BLOCK : next + 1;
      }
    }
    cursors.put(key, next);
    return Optional.of(next);
  }

  private boolean isFor(String device, int instance) {
    int offset = instance % BLOCK;
    return owns(device, instance / BLOCK) && offset >= 1 && offset < FIRST_STATUS;
  }

  private boolean owns(String device, int block) {
    return block >= 1 && block <= blocks.size() && blocks.get(block - 1).equals(device);
  }

  private Optional<Integer> newBlock(String device) {
    return frozen || blocks.size() == LAST_BLOCK ? Optional.empty() : Optional.of(addBlock(device));
  }

  private int addBlock(String device) {
    blocks.add(device);
    firstBlocks.putIfAbsent(device, blocks.size());
    return blocks.size();
  }

  private InstanceRegistry scope(String name) {
    return scopes.computeIfAbsent(name, absent -> new InstanceRegistry());
  }

  private static int offset(StatusPoint status) {
    return switch (status) {
      case ONLINE -> FIRST_STATUS;
      case TIMEOUT -> FIRST_STATUS + 1;
      case FAIL_RATE -> FIRST_STATUS + 2;
      case UPDATE_DELAY -> FIRST_STATUS + 3;
    };
  }
}
