package io.ferrule.mapping;

import io.ferrule.api.config.TableFile;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/** A table's bytes as text, in whichever encoding an editor or a spreadsheet saved them. */
final class TableText {
  private static final int SNIFFED = 64;

  private final TableFile file;
  private final Charset charset;

  TableText(TableFile file, Problems problems) throws IOException, BadInput {
    this.file = file;
    charset = detect(problems);
  }

  /** A byte-order mark comes through as U+FEFF, which counts as padding. */
  Reader open() {
    return new InputStreamReader(file.open(), charset);
  }

  private Charset detect(Problems problems) throws IOException, BadInput {
    byte[] head = file.open().readNBytes(SNIFFED);
    String hex = HexFormat.of().formatHex(head);
    if (hex.startsWith("504b0304") || hex.startsWith("d0cf11e0")) {
      throw new BadInput("this is a spreadsheet's own file, not text; save it as CSV");
    }
    if (hex.startsWith("fffe0000") || hex.startsWith("0000feff")) {
      return Charset.forName("UTF-32");
    }
    if (hex.startsWith("fffe") || hex.startsWith("feff")) {
      return StandardCharsets.UTF_16;
    }
    if (mostlyZero(head, 0) != mostlyZero(head, 1)) {
      return mostlyZero(head, 0) ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }
    return utf8OrWestern(hex.startsWith("efbbbf"), problems);
  }

  private Charset utf8OrWestern(boolean marked, Problems problems) throws IOException {
    Accents accents = Accents.in(file);
    if (accents.strays() == 0) {
      return StandardCharsets.UTF_8;
    }
    if (marked || accents.sound() >= accents.strays()) {
      throw new Unpadded.Malformed(
          accents.strayLine(),
          "the file is UTF-8, but a character in this line is not; type it again and save as CSV UTF-8");
    }
    if (accents.foreignLine() > 0) {
      problems.warning(
          accents.foreignLine(),
          "the file is read as Windows-1252, but this line seems to be in another script; save it as CSV UTF-8");
    }
    return Charset.forName("windows-1252");
  }

  private static boolean mostlyZero(byte[] head, int parity) {
    int zeros = 0;
    for (int index = parity; index < head.length; index += 2) {
      zeros += head[index] == 0 ? 1 : 0;
    }
    return zeros > head.length / 4;
  }
}
