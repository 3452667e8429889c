package io.ferrule.convert.column;

import io.ferrule.convert.cell.CellWords;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a column holds. Each role lists its usual titles, the most telling first. */
public enum ColumnRole {
  NAME(
      "name|pointname|tagname|signalname|parametername|variablename|registername|documentedname|名称|信号名称",
      "point|tag|signal|variable|parameter|label|metric|item|quantityname|datapoint|measurement|bezeichnung|nom|nombre|nome",
      "(?!.*(service|device|group|unit|type|file)).*name"),
  ADDRESS(
      "(modbus|register|reg|start|starting|data|pdu|protocol|physical|plc|modicon)*(address|addr|adr|adresse)(dec|decimal|hex|hexadecimal|offset)?|(modbus|start)?(register|reg)(no|nr|number|num|start|dec|hex)?|(寄存器)?地址",
      "(dec|decimal|hex)(address|addr)?|reference|start|(holding|input)registers?|direcci[oó]n|indirizzo|registro|registre",
      "(?!.*(slave|device|unit|station|ip|end|last|bacnet|knx)).*(address|addr|adresse).*"),
  END("(addr|address|register|reg)end|(end|last)(addr|address|register|reg)?"),
  TYPE(
      "datatype|type|datentyp|typ|数据类型|类型",
      "(data|value|register)?format|valuetype|tipo",
      ".*(datatype|dataformat).*"),
  AREA(
      "(modbus|read)?(function|func|funct|fn)(codes?)?|fc|funktion(scode)?|功能码",
      "area|table|(modbus|register|reg|object|memory|address|input)(type|area|table|typ)"),
  /** 0, 1, 3 or 4, as the first digit of a reference. */
  AREA_PREFIX,
  LENGTH(
      "(data|register|reg)?(length|len|size)(in)?(registers?|regs|words?|bytes?|bits?)?|(number|no|num|nr)(of)?(registers?|regs?|words|bytes)|(register|reg|word|byte)count|registers|regs|words|bytes|länge|长度|寄存器个数",
      "quantity|qty|count|cnt|anzahl"),
  /** It may multiply, divide or be a power of ten. */
  FACTOR(
      "(scale|scaling)?(factor|faktor)|scale|scaling|gain|multiplier|sf|skalierung|增益|系数|倍率",
      "coefficient|ratio|times|mult|multiplicator|weight|precision|accuracy|conversion",
      "(?!is|power|.*scaled).*(scale|scaling|factor|multipl|gain).*"),
  SCALE("resolution|multiplyby|auflösung"),
  DIVISOR("divisor|divider|divideby|teiler"),
  EXPONENT("exponent|poweroften|powerof10"),
  DECIMALS("decimals|decimalplaces|decimalpoints?|nachkommastellen"),
  OFFSET("offset"),
  UNIT(
      "units?|uom|eng(ineering)?units?|unitofmeasure(ment)?|einheit|unité|unidad|单位",
      "(?!.*(id|slave|modbus)).*units?"),
  DESCRIPTION(
      "description|desc|beschreibung|描述",
      "comments?|notes?|remarks?|meaning|definition|contents?|explanation|kommentar|备注|说明",
      ".*description.*"),
  ACCESS("access|rw|readwrite|zugriff|读写", "permissions?|attribute|property", ".*access.*"),
  WRITABLE("write?able"),
  ORDER("(byte|word)?order|endian(n?ess)?"),
  WORD_SWAP("(word|register)swap(ped)?|swap(ped)?(words?|registers)|mixedendian", "swap(ped)?"),
  BYTE_SWAP("byteswap(ped)?|swap(ped)?bytes?"),
  SIGNED("(is)?signed|sign|signedunsigned|signedness|vorzeichen"),
  BIT("bits?|bit(number|no|index|position|pos|offset)"),
  COUNT("repeat"),
  INTERVAL("(scan|poll|polling)(rate|interval)(ms|s)?|interval(ms|s)?"),
  /** In another program's language, which Ferrule does not take for its own. */
  FORMULA("formula|expression|formel|transform"),
  UNIT_ID("(slave|device|unit|station)(id|address|addr)|slave"),
  RAW_LOW("raw(low|min)"),
  RAW_HIGH("raw(high|max)"),
  SCALED_LOW("(scaled|eng)(low|min)"),
  SCALED_HIGH("(scaled|eng)(high|max)"),
  NEGATE("negate(value)?"),
  MISSING("missing|invalidvalue|nanvalue"),
  DECODE("decode"),
  ENCODE("encode"),
  ENCODING,
  STATES,
  MIN,
  MAX,
  WRITE,
  VERIFY,
  IGNORE;

  private static final int RANKS = 3;

  @SuppressWarnings("ImmutableEnumChecker") // an unmodifiable list
  private final List<Pattern> titles;

  /**
   * A role that a column may have.
   *
   * @param rank 0 for the most telling titles; negative for the user's choice
   */
  record Match(ColumnRole role, int rank) {}

  ColumnRole(String... titles) {
    this.titles = Stream.of(titles).map(Pattern::compile).toList();
  }

  /** The role that a title suggests. Text in brackets counts only if it helps. */
  static Optional<Match> ofTitle(String title) {
    if (title.length() > 60) {
      return Optional.empty();
    }
    List<String> keys =
        List.of(CellWords.key(title), CellWords.key(title.replaceAll("[(\\[].*", "")));
    for (int rank = 0; rank < RANKS; rank++) {
      for (String key : keys) {
        for (ColumnRole role : values()) {
          if (rank < role.titles.size() && role.titles.get(rank).matcher(key).matches()) {
            return Optional.of(new Match(role, rank));
          }
        }
      }
    }
    return Optional.empty();
  }
}
