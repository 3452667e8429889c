package io.ferrule.bacnet.ptp;

import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.mapping.DeviceRow;
import io.ferrule.polling.FieldPoint;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Learns how much one device can be asked at once, and groups its points to suit. */
final class Packing {
  private static final int ACK_HEADER = 3;

  /** An object's value and flags in a reply, or an error for each. Its request takes less. */
  private static final int OBJECT_OCTETS = 23;

  /**
   * Some devices ignore ReadPropertyMultiple in place of rejecting it. To tell them from a device
   * that is away, it gets a second try right after a ReadProperty was answered.
   */
  private enum Manner {
    UNTRIED,
    PROBING,
    SECOND_TRY,
    MULTIPLE,
    SINGLE
  }

  private final boolean allowed;
  private final Runnable replan;
  private Manner manner;
  private int mostObjects = Integer.MAX_VALUE;

  Packing(boolean allowed, Runnable replan) {
    this.allowed = allowed;
    this.replan = replan;
    this.manner = allowed ? Manner.UNTRIED : Manner.SINGLE;
  }

  boolean multiple() {
    return manner != Manner.PROBING && manner != Manner.SINGLE;
  }

  /** ReadPropertyMultiple has been answered. */
  boolean proven() {
    return manner == Manner.MULTIPLE;
  }

  /** Points of one object stay together. */
  List<List<FieldPoint<DeviceRow<Target>>>> plan(
      List<FieldPoint<DeviceRow<Target>>> points, int maxApdu) {
    Map<ObjectId, List<FieldPoint<DeviceRow<Target>>>> byObject = new LinkedHashMap<>();
    for (FieldPoint<DeviceRow<Target>> point : points) {
      byObject
          .computeIfAbsent(point.address().address().object(), absent -> new ArrayList<>())
          .add(point);
    }
    int most = multiple() ? Math.min(mostObjects, (maxApdu - ACK_HEADER) / OBJECT_OCTETS) : 1;
    List<List<FieldPoint<DeviceRow<Target>>>> groups = new ArrayList<>();
    int objects = 0;
    for (List<FieldPoint<DeviceRow<Target>>> ofObject : byObject.values()) {
      if (objects++ % most == 0) {
        groups.add(new ArrayList<>());
      }
      groups.get(groups.size() - 1).addAll(ofObject);
    }
    return groups;
  }

  void multipleAnswered() {
    manner = Manner.MULTIPLE;
  }

  void multipleUnanswered() {
    if (manner != Manner.MULTIPLE) {
      become(manner == Manner.UNTRIED ? Manner.PROBING : Manner.SINGLE);
    }
  }

  void singleAnswered() {
    if (manner == Manner.PROBING) {
      become(Manner.SECOND_TRY);
    }
  }

  void unsupported() {
    become(Manner.SINGLE);
  }

  /** So many objects were too much. */
  void tooLong(int objects) {
    mostObjects = Math.max(1, objects / 2);
    become(objects == 1 ? Manner.SINGLE : Manner.MULTIPLE);
  }

  /** Another connection may lead to another device. */
  void forget() {
    mostObjects = Integer.MAX_VALUE;
    become(allowed ? Manner.UNTRIED : Manner.SINGLE);
  }

  private void become(Manner next) {
    manner = next;
    replan.run();
  }
}
