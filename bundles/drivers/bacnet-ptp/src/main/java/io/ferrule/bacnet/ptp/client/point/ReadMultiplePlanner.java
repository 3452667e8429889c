package io.ferrule.bacnet.ptp.client.point;

import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.mapping.DeviceRow;
import io.ferrule.polling.FieldPoint;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Learns whether a device supports ReadPropertyMultiple and for how many objects, and groups its
 * points into requests.
 */
public final class ReadMultiplePlanner {
  private static final int ACK_HEADER = 3;

  /**
   * The octets of one object's value and flags in a reply, or of an error for each. The request is
   * shorter.
   */
  private static final int OBJECT_OCTETS = 23;

  /**
   * Some devices ignore ReadPropertyMultiple instead of rejecting it. To tell them from a device
   * that is offline, it is tried again right after a ReadProperty was answered.
   */
  private enum MultipleSupport {
    UNTRIED,
    PROBING,
    SECOND_TRY,
    MULTIPLE,
    SINGLE
  }

  private final boolean allowed;
  private final Runnable replan;
  private MultipleSupport support;
  private int maxObjects = Integer.MAX_VALUE;

  public ReadMultiplePlanner(boolean allowed, Runnable replan) {
    this.allowed = allowed;
    this.replan = replan;
    this.support = allowed ? MultipleSupport.UNTRIED : MultipleSupport.SINGLE;
  }

  public boolean multiple() {
    return support != MultipleSupport.PROBING && support != MultipleSupport.SINGLE;
  }

  /** Whether the device has answered a ReadPropertyMultiple. */
  public boolean proven() {
    return support == MultipleSupport.MULTIPLE;
  }

  /** Groups the points into requests. Points of one object stay together. */
  public List<List<FieldPoint<DeviceRow<RemoteObject>>>> plan(
      List<FieldPoint<DeviceRow<RemoteObject>>> points, int maxApdu) {
    Map<ObjectId, List<FieldPoint<DeviceRow<RemoteObject>>>> byObject = new LinkedHashMap<>();
    for (FieldPoint<DeviceRow<RemoteObject>> point : points) {
      byObject
          .computeIfAbsent(point.address().address().object(), absent -> new ArrayList<>())
          .add(point);
    }
    int most = multiple() ? Math.min(maxObjects, (maxApdu - ACK_HEADER) / OBJECT_OCTETS) : 1;
    List<List<FieldPoint<DeviceRow<RemoteObject>>>> groups = new ArrayList<>();
    int objects = 0;
    for (List<FieldPoint<DeviceRow<RemoteObject>>> ofObject : byObject.values()) {
      if (objects++ % most == 0) {
        groups.add(new ArrayList<>());
      }
      groups.get(groups.size() - 1).addAll(ofObject);
    }
    return groups;
  }

  void multipleAnswered() {
    support = MultipleSupport.MULTIPLE;
  }

  void multipleUnanswered() {
    if (support != MultipleSupport.MULTIPLE) {
      changeTo(
          support == MultipleSupport.UNTRIED ? MultipleSupport.PROBING : MultipleSupport.SINGLE);
    }
  }

  void singleAnswered() {
    if (support == MultipleSupport.PROBING) {
      changeTo(MultipleSupport.SECOND_TRY);
    }
  }

  void unsupported() {
    changeTo(MultipleSupport.SINGLE);
  }

  /** A request for this many objects, or its reply, was too long for the device. */
  void tooLong(int objects) {
    maxObjects = Math.max(1, objects / 2);
    changeTo(objects == 1 ? MultipleSupport.SINGLE : MultipleSupport.MULTIPLE);
  }

  /** Forgets what was learned, because a new connection may reach a different device. */
  public void reset() {
    maxObjects = Integer.MAX_VALUE;
    changeTo(allowed ? MultipleSupport.UNTRIED : MultipleSupport.SINGLE);
  }

  private void changeTo(MultipleSupport next) {
    support = next;
    replan.run();
  }
}
