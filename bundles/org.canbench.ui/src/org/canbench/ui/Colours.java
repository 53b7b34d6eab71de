package org.canbench.ui;

import java.util.function.IntBinaryOperator;
import org.eclipse.core.runtime.preferences.InstanceScope;
import org.eclipse.swt.graphics.Color;
import org.eclipse.swt.widgets.Display;

/** Colours that suit the theme in use. */
public final class Colours {
  private Colours() {}

  public static boolean isDark() {
    String theme =
        InstanceScope.INSTANCE.getNode("org.eclipse.e4.ui.css.swt.theme").get("themeid", "");
    return theme.isEmpty() ? Display.isSystemDarkTheme() : theme.contains("dark");
  }

  public static Color of(int rgb) {
    return new Color(rgb >> 16, rgb >> 8 & 0xFF, rgb & 0xFF);
  }

  public static Color of(int light, int dark) {
    return of(isDark() ? dark : light);
  }

  public static Color paper() {
    return of(0xFFFFFF, 0x1E1F22);
  }

  public static Color ink() {
    return of(0x000000, 0xDDDDDD);
  }

  public static Color rule() {
    return of(0xD8D8D8, 0x45484D);
  }

  /** The paper with a little of that colour, as a background for ordinary text. */
  public static Color tint(int rgb) {
    Color paper = paper();
    Color hue = of(rgb);
    IntBinaryOperator mix = (base, added) -> (4 * base + added) / 5;
    return new Color(
        mix.applyAsInt(paper.getRed(), hue.getRed()),
        mix.applyAsInt(paper.getGreen(), hue.getGreen()),
        mix.applyAsInt(paper.getBlue(), hue.getBlue()));
  }
}
