package io.ferrule.s7;

import io.ferrule.s7.codec.PduCodes;

/**
 * The data of one item, in a read's reply or in a write.
 *
 * @param code {@link Codes#OK} or why the item failed; a write's data has 0
 * @param type the data type, which says whether the length is sent in bits or in bytes
 */
public record ItemData(int code, int type, Bytes bytes) {

  /** An item's value, to answer a read with. */
  public static ItemData read(Item item, Bytes bytes) {
    return new ItemData(Codes.OK, typeOf(item), bytes);
  }

  /** An item's value, to be written. */
  public static ItemData written(Item item, Bytes bytes) {
    return new ItemData(0, typeOf(item), bytes);
  }

  public static ItemData failed(int code) {
    return new ItemData(code, 0, Bytes.EMPTY);
  }

  private static int typeOf(Item item) {
    if (item.isBit()) {
      return PduCodes.DATA_BIT;
    }
    return item.numbered() ? PduCodes.DATA_OCTET_STRING : PduCodes.DATA_BYTES;
  }
}
