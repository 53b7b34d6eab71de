package org.canbench.testing;

import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Damages good input at random. The property {@code canbench.fuzz} multiplies the rounds. */
public final class Fuzz {
  private static final List<String> EXTREMES =
      List.of("0", "-1", "99999999999999999999", "1e999999999", "4294967296", "((((", "\"", "\0");

  private Fuzz() {}

  public static int rounds(int usual) {
    return usual * Integer.getInteger("canbench.fuzz", 1);
  }

  /** One damaged copy after another, as a stream brings them. */
  public static String repeatedly(String good, int usualRounds) {
    Random random = new Random(1);
    return Stream.generate(() -> damage(good, random))
        .limit(rounds(usualRounds))
        .collect(Collectors.joining());
  }

  /** Up to three places get a piece of the text itself, or an extreme value. */
  public static String damage(String good, Random random) {
    StringBuilder text = new StringBuilder(good);
    for (int change = random.nextInt(3); change >= 0; change--) {
      int at = random.nextInt(text.length() + 1);
      int from = random.nextInt(good.length());
      text.replace(
          at,
          at + random.nextInt(4),
          random.nextBoolean()
              ? EXTREMES.get(random.nextInt(EXTREMES.size()))
              : good.substring(from, Math.min(good.length(), from + random.nextInt(6))));
    }
    return text.toString();
  }
}
