package org.canbench.lang.table;

import java.util.regex.Pattern;

/** The words that spreadsheets and their users write for true and false. */
public final class Booleans {
  private static final Pattern TRUE =
      words(
          "1|wahr|vrai|verdadero|verdadeiro|vero|waar|sant|sann|sand|tosi|prawda|pravda|igaz|doğru|adevărat|истина|істина|αληθές|αληθες|ja|oui|sí|si|sim|tak|ano|да|はい|是");
  private static final Pattern FALSE =
      words(
          "0|falsch|faux|falso|onwaar|falskt|usann|falsk|epätosi|fałsz|nepravda|hamis|yanlış|fals|ложь|хибність|ψευδές|ψευδες|nein|nee|nej|nei|non|não|nie|ne|нет|いいえ|否");

  private Booleans() {}

  private static Pattern words(String words) {
    return Pattern.compile(words, Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);
  }

  /** Any other text stays as it is. */
  public static String inEnglish(String word) {
    return TRUE.matcher(word).matches() ? "true" : FALSE.matcher(word).matches() ? "false" : word;
  }
}
