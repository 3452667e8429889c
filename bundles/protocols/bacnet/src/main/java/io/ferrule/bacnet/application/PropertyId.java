package io.ferrule.bacnet.application;

/** The numbers of the properties that Ferrule reads or offers. */
public final class PropertyId {
  public static final int ALL = 8;
  public static final int APDU_TIMEOUT = 11;
  public static final int APPLICATION_SOFTWARE_VERSION = 12;
  public static final int DESCRIPTION = 28;
  public static final int DEVICE_ADDRESS_BINDING = 30;
  public static final int EVENT_STATE = 36;
  public static final int FIRMWARE_REVISION = 44;
  public static final int MAX_APDU_LENGTH_ACCEPTED = 62;
  public static final int MODEL_NAME = 70;
  public static final int NUMBER_OF_APDU_RETRIES = 73;
  public static final int OBJECT_IDENTIFIER = 75;
  public static final int OBJECT_LIST = 76;
  public static final int OBJECT_NAME = 77;
  public static final int OBJECT_TYPE = 79;
  public static final int OPTIONAL = 80;
  public static final int OUT_OF_SERVICE = 81;
  public static final int POLARITY = 84;
  public static final int PRESENT_VALUE = 85;
  public static final int PRIORITY_ARRAY = 87;
  public static final int PROTOCOL_OBJECT_TYPES_SUPPORTED = 96;
  public static final int PROTOCOL_SERVICES_SUPPORTED = 97;
  public static final int PROTOCOL_VERSION = 98;
  public static final int RELINQUISH_DEFAULT = 104;
  public static final int REQUIRED = 105;
  public static final int SEGMENTATION_SUPPORTED = 107;
  public static final int STATE_TEXT = 110;
  public static final int STATUS_FLAGS = 111;
  public static final int SYSTEM_STATUS = 112;
  public static final int UNITS = 117;
  public static final int VENDOR_IDENTIFIER = 120;
  public static final int VENDOR_NAME = 121;
  public static final int PROTOCOL_REVISION = 139;
  public static final int DATABASE_REVISION = 155;

  private PropertyId() {}
}
