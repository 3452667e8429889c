package io.ferrule.bacnet.server.object;

/** The numbers of the properties that only a server has, beside those in {@link PropertyId}. */
final class ServerPropertyId {
  static final int ACTIVE_TEXT = 4;
  static final int APDU_SEGMENT_TIMEOUT = 10;
  static final int COV_INCREMENT = 22;
  static final int INACTIVE_TEXT = 46;
  static final int LOCATION = 58;
  static final int MAX_INFO_FRAMES = 63;
  static final int MAX_MASTER = 64;
  static final int MAX_PRES_VALUE = 65;
  static final int MIN_PRES_VALUE = 69;
  static final int NUMBER_OF_STATES = 74;
  static final int RELIABILITY = 103;
  static final int ACTIVE_COV_SUBSCRIPTIONS = 152;
  static final int MAX_SEGMENTS_ACCEPTED = 167;
  static final int LAST_RESTART_REASON = 196;
  static final int RESTART_NOTIFICATION_RECIPIENTS = 202;
  static final int TIME_OF_DEVICE_RESTART = 203;
  static final int NODE_TYPE = 208;
  static final int STRUCTURED_OBJECT_LIST = 209;
  static final int SUBORDINATE_LIST = 211;
  static final int PROPERTY_LIST = 371;
  static final int APDU_LENGTH = 399;
  static final int IP_ADDRESS = 400;
  static final int IP_DEFAULT_GATEWAY = 401;
  static final int IP_DNS_SERVER = 406;
  static final int BACNET_IP_MODE = 408;
  static final int IP_SUBNET_MASK = 411;
  static final int BACNET_IP_UDP_PORT = 412;
  static final int CHANGES_PENDING = 416;
  static final int FD_BBMD_ADDRESS = 418;
  static final int FD_SUBSCRIPTION_LIFETIME = 419;
  static final int LINK_SPEED = 420;
  static final int MAC_ADDRESS = 423;
  static final int NETWORK_NUMBER = 425;
  static final int NETWORK_NUMBER_QUALITY = 426;
  static final int NETWORK_TYPE = 427;
  static final int CURRENT_COMMAND_PRIORITY = 431;
  static final int PROTOCOL_LEVEL = 482;

  private ServerPropertyId() {}
}
