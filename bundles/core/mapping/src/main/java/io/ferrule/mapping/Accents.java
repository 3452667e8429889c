package io.ferrule.mapping;

import io.ferrule.api.config.TableFile;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;

/**
 * What a file has beyond ASCII when it is read as UTF-8, which tells what it really is.
 *
 * @param sound characters that are good UTF-8
 * @param strays those that are not
 * @param strayLine the line of the first stray
 * @param foreignLine the first line with a run of strays that no Western word has; else 0
 */
record Accents(int sound, int strays, int strayLine, int foreignLine) {
  /** Not a character, so no text has it. */
  private static final char STRAY = '\uFFFF';

  private static final int FOREIGN_RUN = 4;

  static Accents in(TableFile file) throws IOException {
    CharsetDecoder decoder =
        StandardCharsets.UTF_8
            .newDecoder()
            .onMalformedInput(CodingErrorAction.REPLACE)
            .replaceWith(String.valueOf(STRAY));
    int sound = 0;
    int strays = 0;
    int strayLine = 0;
    int foreignLine = 0;
    int line = 1;
    int run = 0;
    char previous = 0;
    char[] buffer = new char[4096];
    try (Reader text = new InputStreamReader(file.open(), decoder)) {
      for (int count = text.read(buffer); count > 0; count = text.read(buffer)) {
        for (int index = 0; index < count; index++) {
          char letter = buffer[index];
          line += letter == '\r' || (letter == '\n' && previous != '\r') ? 1 : 0;
          run = letter < 0x80 ? 0 : run + 1;
          previous = letter;
          if (letter == STRAY) {
            strayLine = strays++ == 0 ? line : strayLine;
            foreignLine = foreignLine == 0 && run >= FOREIGN_RUN ? line : foreignLine;
          } else if (run > 0) {
            sound++;
          }
        }
      }
    }
    return new Accents(sound, strays, strayLine, foreignLine);
  }
}
