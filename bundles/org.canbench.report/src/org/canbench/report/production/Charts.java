package org.canbench.report.production;

import com.google.common.base.Ascii;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;

/** The bar charts of the summary's page. */
final class Charts {
  private static final int MOST_DAYS = 120;
  private static final int LEFT = 60;
  private static final int TOP = 30;
  private static final int BOTTOM = 170;
  private static final int ROW = 20;
  private static final int NAMES = 400;

  private Charts() {}

  /** A stacked bar for each of the last days on which units were tested. */
  static String days(SortedMap<LocalDate, Yield> all) {
    List<Map.Entry<LocalDate, Yield>> days =
        all.entrySet().stream().skip(Math.max(0, all.size() - MOST_DAYS)).toList();
    long most = days.stream().mapToLong(day -> day.getValue().units()).max().orElseThrow();
    int step = Math.min(80, (Svg.WIDTH - LEFT - 70) / days.size());
    Svg svg = new Svg(BOTTOM + 24, "Units of each day");
    List<String> styles = List.of("bar", "late", "lost");
    List<String> names = List.of("passed at first try", "passed later", "not passed");
    for (int i = 0; i < styles.size(); i++) {
      svg.box(styles.get(i), LEFT + 150 * i, 4, 12, 12);
      svg.after(LEFT + 150 * i + 17, 10, names.get(i));
    }
    svg.path("frame", "M" + LEFT + " " + TOP + "V" + BOTTOM + "h" + step * days.size());
    svg.before(LEFT - 6, TOP, Figures.count(most));
    svg.before(LEFT - 6, BOTTOM, "0");
    for (int i = 0; i < days.size(); i++) {
      Yield day = days.get(i).getValue();
      long first = Math.min(day.passedFirst(), day.passedInTheEnd());
      long[] sums = {0, first, day.passedInTheEnd(), day.units()};
      for (int part = 0; part < styles.size(); part++) {
        long from = Math.round((double) (BOTTOM - TOP) * sums[part] / most);
        long to = Math.round((double) (BOTTOM - TOP) * sums[part + 1] / most);
        svg.box(styles.get(part), LEFT + 2 + i * step, BOTTOM - to, step - 2, to - from);
      }
      if (i % (79 / step + 1) == 0) {
        svg.after(LEFT + 2 + i * step, BOTTOM + 12, days.get(i).getKey().toString());
      }
    }
    return svg.toString();
  }

  /** The most frequent must come first. */
  static String failures(List<Production.Failure> failures) {
    Svg svg = new Svg(ROW * failures.size(), "The checks that fail most");
    for (int i = 0; i < failures.size(); i++) {
      Production.Failure failure = failures.get(i);
      long width = Math.max(1, (Svg.WIDTH - NAMES - 70) * failure.runs() / failures.get(0).runs());
      svg.before(
          NAMES - 6,
          ROW * i + ROW / 2,
          Ascii.truncate(failure.test().title(), 22, "…")
              + ": "
              + Ascii.truncate(failure.cause(), 36, "…"));
      svg.box("lost", NAMES, ROW * i + 3, width, ROW - 6);
      svg.after(NAMES + width + 6, ROW * i + ROW / 2, Figures.count(failure.runs()));
    }
    return svg.toString();
  }
}
