package io.ferrule.mapping.csv;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Watches the rows for a scale or an offset that the sheet's author may have meant otherwise. */
public final class SuspectColumns {
  private static final Pattern WHOLE = Pattern.compile("-?[0-9]{1,9}(?:[.,]0{1,2})?|[0-9][.,]000");
  private static final Pattern LAST_NUMBER = Pattern.compile("(?<![0-9x])([0-9]{1,6})$");

  private final HeaderRow header;
  private final boolean vagueScaleTitle;
  private String wholeFactor = "";
  private int offsets;
  private int offsetsLikeAddress;
  private int largestOffset;

  public SuspectColumns(HeaderRow header) {
    this.header = header;
    int index = header.indexOf("scale");
    vagueScaleTitle =
        index >= 0
            && ColumnTitles.key(header.titles().get(index)).matches("scaling|(scale)?factor");
  }

  public void visit(RowCells cells) {
    String scale = cells.text("scale");
    if (vagueScaleTitle
        && wholeFactor.isEmpty()
        && WHOLE.matcher(scale).matches()
        && !scale.matches("1([.,]00?)?")) {
      wholeFactor = scale;
    }
    String text = cells.text("offset");
    if (!text.isEmpty()) {
      offsets++;
      Matcher address = LAST_NUMBER.matcher(cells.text("address"));
      if (text.matches("[0-9]{1,6}") && address.find()) {
        int offset = Integer.parseInt(text);
        // A reference such as 40003 has a first digit for the area, and counts from 1.
        int distance = Integer.parseInt(address.group(1)) - offset;
        offsetsLikeAddress += distance >= 0 && distance % 10_000 <= 1 ? 1 : 0;
        largestOffset = Math.max(largestOffset, offset);
      }
    }
  }

  /** Call it after the last row. */
  public void report(TableProblems problems) {
    if (!wholeFactor.isEmpty()) {
      problems.warning(
          header.line(),
          "column %s is read as scale, so %s multiplies the raw value. If it divides or is a power of ten, use \"ferrule convert\"; if it multiplies, rename the column to scale"
              .formatted(header.titleOf("scale"), wholeFactor));
    }
    if (offsetsLikeAddress * 2 > offsets
        && largestOffset > (offsets == 1 ? 1 : 0)
        && (offsetsLikeAddress > 1 || offsets == 1)) {
      problems.warning(
          header.line(),
          "column offset is added to each value, but it seems to repeat the address; if it does, delete the column");
    }
  }
}
