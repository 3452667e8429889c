package io.ferrule.itests.model.sequence;

import java.util.Locale;

/** Constants as a sequence spells them: {@code LOSE_REPLY} is {@code lose-reply}. */
public final class Words {
  private Words() {}

  public static String of(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public static <E extends Enum<E>> E parse(Class<E> type, String word) {
    return Enum.valueOf(type, word.toUpperCase(Locale.ROOT).replace('-', '_'));
  }
}
