package io.ferrule.modbus.pdu.request;

import io.ferrule.modbus.pdu.FunctionCode;

/**
 * Function 43, MEI type 14: reads the texts that identify a device.
 *
 * @param readDeviceIdCode 1 to 3 list the basic, regular or extended objects; 4 reads one object
 * @param objectId the object to read, or to start the list at
 */
public record ReadDeviceIdentificationRequest(int readDeviceIdCode, int objectId)
    implements RequestPdu {
  public static final int BASIC = 1;
  public static final int ONE_OBJECT = 4;

  @Override
  public FunctionCode function() {
    return FunctionCode.ENCAPSULATED_INTERFACE_TRANSPORT;
  }

  @Override
  public byte[] encode() {
    return new byte[] {
      (byte) function().code(),
      FunctionCode.MEI_READ_DEVICE_IDENTIFICATION,
      (byte) readDeviceIdCode,
      (byte) objectId
    };
  }
}
