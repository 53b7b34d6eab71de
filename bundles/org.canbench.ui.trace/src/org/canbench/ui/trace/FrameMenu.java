package org.canbench.ui.trace;

import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.canbench.trace.decode.DecodedFrame;
import org.canbench.trace.decode.Reading;
import org.canbench.trace.filter.FilterTexts;
import org.canbench.ui.Widgets;
import org.eclipse.jface.action.IMenuManager;
import org.eclipse.jface.action.MenuManager;
import org.eclipse.jface.action.Separator;

/**
 * What the table's context menu offers for the selected frame.
 *
 * @param onFilter gets the text of a filter, which is empty for all frames
 * @param onZero gets the time that is to show as zero
 */
record FrameMenu(
    SignalList signals, PlotCursors cursors, Consumer<String> onFilter, LongConsumer onZero) {
  private static final int MOST_SIGNALS = 40;

  void fill(IMenuManager menu, DecodedFrame frame, TraceContent content) {
    menu.add(new Separator());
    String bus = frame.meaning.identifier().bus();
    boolean severalBuses =
        content.store.meanings().stream().anyMatch(other -> !other.identifier().bus().equals(bus));
    for (FilterTexts.Offer offer : FilterTexts.like(frame.meaning, severalBuses)) {
      menu.add(Widgets.action("Filter by " + offer.label(), () -> onFilter.accept(offer.filter())));
    }
    menu.add(Widgets.action("Show All Frames", () -> onFilter.accept("")));
    menu.add(new Separator());
    addPlots(menu, frame);
    if (!signals.chosen().isEmpty()) {
      menu.add(
          Widgets.action("Put Cursor B Here", () -> cursors.placeB(OptionalLong.of(frame.nanos))));
    }
    if (cursors.hasB()) {
      menu.add(Widgets.action("Remove Cursor B", () -> cursors.placeB(OptionalLong.empty())));
    }
    menu.add(new Separator());
    menu.add(Widgets.action("Set as Time Zero", () -> onZero.accept(frame.nanos)));
    if (content.zero() != content.store.startNanos()) {
      menu.add(
          Widgets.action(
              "Count Time from the First Frame", () -> onZero.accept(content.store.startNanos())));
    }
  }

  private void addPlots(IMenuManager menu, DecodedFrame frame) {
    List<String> names =
        frame.meaning.readings().stream()
            .filter(reading -> !Double.isNaN(reading.value().applyAsDouble(frame)))
            .map(Reading::name)
            .distinct()
            .limit(MOST_SIGNALS)
            .toList();
    IMenuManager list = menu;
    if (names.size() > 1) {
      list = new MenuManager("Plot");
      menu.add(list);
    }
    for (String name : names) {
      list.add(
          Widgets.tick(
              names.size() > 1 ? name : "Plot " + name,
              signals.chosen().contains(name),
              () -> signals.toggle(name)));
    }
  }
}
