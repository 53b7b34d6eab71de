package org.canbench.ui.bench.live;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.canbench.commissioning.LiveDevice;
import org.canbench.device.Bench;
import org.canbench.device.value.ValueType;
import org.canbench.installation.live.Watch;
import org.canbench.ui.FormDialog;
import org.canbench.ui.RowTable;
import org.canbench.ui.Widgets;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Shell;
import org.eclipse.swt.widgets.Text;

/** Chooses values of any nodes to watch. */
final class WatchDialog extends FormDialog {
  private record Offer(Watch watch, String about) {}

  private final List<Offer> offers;
  private RowTable<Offer> table;
  private List<Watch> chosen = List.of();

  private WatchDialog(Shell parent, Bench bench) {
    super(parent, "Add Watches", "Watch");
    offers =
        bench.nodes().stream()
            .flatMap(
                node ->
                    LiveDevice.itemsOf(node).stream()
                        .filter(LiveDevice.Item::isReadable)
                        .map(
                            item ->
                                new Offer(
                                    Watch.of(node, item),
                                    item.type().map(ValueType::toString).orElse(item.name()))))
            .toList();
  }

  static List<Watch> ask(Shell parent, Bench bench) {
    WatchDialog dialog = new WatchDialog(parent, bench);
    return dialog.open() == OK ? dialog.chosen : List.of();
  }

  @Override
  protected void fill(Composite form) {
    Text find = Widgets.field(form, "&Find:", "", 300);
    find.setMessage("words of a name, or an index");
    table =
        new RowTable<>(
            form,
            List.of(
                new RowTable.Column<>("Name", 36, offer -> offer.watch().toString()),
                new RowTable.Column<>("Is", 44, Offer::about)),
            offer -> false);
    GridDataFactory.fillDefaults()
        .grab(true, true)
        .span(2, 1)
        .hint(680, 300)
        .applyTo(table.control());
    table.show(offers);
    table.onOpen(offer -> okPressed());
    find.addListener(
        SWT.Modify,
        event -> {
          String[] words = find.getText().toLowerCase(Locale.ROOT).split("\\s+");
          table.show(
              offers.stream()
                  .filter(
                      offer ->
                          Stream.of(words)
                              .allMatch(
                                  (offer.watch() + " " + offer.about()).toLowerCase(Locale.ROOT)
                                      ::contains))
                  .toList());
          table.rows().stream().findFirst().ifPresent(table::select);
        });
  }

  @Override
  protected Optional<String> accept() {
    chosen = table.selected().stream().map(Offer::watch).toList();
    return chosen.isEmpty() ? Optional.of("Select one or more values.") : Optional.empty();
  }
}
