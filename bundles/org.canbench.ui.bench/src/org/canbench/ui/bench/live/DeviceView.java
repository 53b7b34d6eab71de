package org.canbench.ui.bench.live;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import org.canbench.commissioning.CommissioningException;
import org.canbench.commissioning.LiveDevice;
import org.canbench.commissioning.Master;
import org.canbench.device.Node;
import org.canbench.device.value.ValueType;
import org.canbench.installation.live.Sample;
import org.canbench.installation.live.Watch;
import org.canbench.model.TypedValue;
import org.canbench.ui.RowTable;
import org.canbench.ui.Widgets;
import org.eclipse.jface.dialogs.InputDialog;
import org.eclipse.jface.window.Window;
import org.eclipse.nebula.widgets.nattable.NatTable;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.Text;
import org.eclipse.ui.part.ViewPart;

/** One node's described values and dictionary, to read, watch and write. */
public final class DeviceView extends ViewPart {
  public static final String ID = "org.canbench.ui.bench.device";
  private static final int REFRESH_MILLIS = 250;

  private final Map<LiveDevice.Item, LiveDevice.Reading> readings = new ConcurrentHashMap<>();
  private final WatchList watchList = WatchList.get();
  private volatile Optional<Node> node = Optional.empty();

  private List<LiveDevice.Item> items = List.of();
  private RowTable<LiveDevice.Item> table;
  private Combo nodes;
  private Text filter;
  private Label advice;
  private Button write;

  @Override
  public void createPartControl(Composite parent) {
    Composite page = Widgets.area(parent, 1, 4);
    Composite bar = Widgets.row(page);
    nodes = Widgets.choice(bar, SWT.READ_ONLY, "Node:", List.of(), 150);
    nodes.addListener(SWT.Selection, event -> show(nodes.getText()));
    filter = Widgets.field(bar, "Find:", "", 160);
    filter.addListener(SWT.Modify, event -> refresh());
    Widgets.button(bar, "Read All", () -> read(table.rows()));
    Widgets.button(bar, "Read", () -> read(table.selected()));
    Widgets.button(bar, "Watch", this::toggleWatch)
        .setToolTipText(
            "Adds the selected values to the watch list and starts it, or takes them out");
    write =
        Widgets.button(
            bar, "Write…", () -> table.selected().stream().findFirst().ifPresent(this::write));
    advice = Widgets.note(page);
    table =
        new RowTable<>(
            page,
            List.of(
                new RowTable.Column<>("Watch", 6, item -> isWatched(item) ? "yes" : ""),
                new RowTable.Column<>("Name", 36, LiveDevice.Item::name),
                new RowTable.Column<>(
                    "Object",
                    12,
                    item -> item.entry().map(entry -> entry.address().toString()).orElse("")),
                new RowTable.Column<>(
                    "Access",
                    7,
                    item -> (item.isReadable() ? "r" : "") + (item.isWritable() ? "w" : "")),
                new RowTable.Column<>("Value", 46, this::valueOf),
                new RowTable.Column<>(
                    "In the DCF",
                    40,
                    item ->
                        node.flatMap(shown -> LiveDevice.configured(shown, item))
                            .map(
                                bytes ->
                                    (departs(item) ? "≠ " : "")
                                        + (item.member().isPresent() ? "raw " : "")
                                        + TypedValue.brief(bytes, item.entry().orElseThrow()))
                            .orElse(""))),
            this::departs);
    table.onOpen(
        item -> {
          if (item.isWritable()) {
            write(item);
          } else {
            read(List.of(item));
          }
        });
    table.onSelection(this::enable);
    LiveBench.observe(page, () -> show(nodes.getText()));
    Widgets.every(
        REFRESH_MILLIS,
        page,
        () -> {
          if (page.isVisible() && !watchList.watches().list().isEmpty()) {
            table.control().redraw();
          }
        });
  }

  private boolean isWatched(LiveDevice.Item item) {
    return node.isPresent() && watchList.watches().list().contains(Watch.of(node.get(), item));
  }

  private String valueOf(LiveDevice.Item item) {
    return node.flatMap(shown -> watchList.watches().newest(Watch.of(shown, item)))
        .map(Sample::text)
        .or(() -> reading(item).map(LiveDevice.Reading::text))
        .orElse("");
  }

  private Optional<LiveDevice.Reading> reading(LiveDevice.Item item) {
    return Optional.ofNullable(readings.get(item));
  }

  private boolean departs(LiveDevice.Item item) {
    return reading(item).filter(LiveDevice.Reading::departs).isPresent();
  }

  /** Shows the node of that name, or else the first. */
  public void show(String name) {
    List<Node> all = LiveBench.current().map(live -> live.bench().nodes()).orElse(List.of());
    Optional<Node> next =
        all.stream()
            .filter(other -> other.name().equals(name))
            .findFirst()
            .or(() -> all.stream().findFirst());
    nodes.setItems(all.stream().map(Node::name).toArray(String[]::new));
    next.ifPresent(chosen -> nodes.select(all.indexOf(chosen)));
    if (!next.equals(node)) {
      readings.clear();
      node = next;
      items = next.map(LiveDevice::itemsOf).orElse(List.of());
    }
    refresh();
  }

  private void refresh() {
    if (filter.isDisposed()) {
      return;
    }
    String wanted = filter.getText().strip().toLowerCase(Locale.ROOT);
    table.show(
        items.stream()
            .filter(
                item ->
                    (item.name()
                            + " "
                            + item.entry().map(entry -> entry.address().toString()).orElse(""))
                        .toLowerCase(Locale.ROOT)
                        .contains(wanted))
            .toList());
    Widgets.say(
        advice,
        node.isEmpty()
            ? "Connect to a bench to read, watch and write the values of its nodes."
            : "");
    enable();
  }

  private void enable() {
    write.setEnabled(table.selected().size() == 1 && table.selected().get(0).isWritable());
  }

  private void toggleWatch() {
    withNode(
        (live, shown) -> {
          List<Watch> chosen =
              table.selected().stream()
                  .filter(LiveDevice.Item::isReadable)
                  .map(item -> Watch.of(shown, item))
                  .toList();
          if (table.selected().stream().anyMatch(this::isWatched)) {
            watchList.remove(chosen);
          } else if (!chosen.isEmpty()) {
            watchList.add(chosen);
            watchList.start(live);
          }
          // An old reading must not come back once the watching stops.
          readings.keySet().removeAll(table.selected());
        });
    refresh();
  }

  private List<LiveDevice.Item> readNow(Master master, Node shown, List<LiveDevice.Item> wanted)
      throws CommissioningException {
    LiveDevice device = new LiveDevice(shown, master);
    for (int i = 0; i < wanted.size(); i++) {
      master.progress(wanted.get(i).name(), i, wanted.size());
      if (wanted.get(i).isReadable()) {
        LiveDevice.Reading reading = device.read(wanted.get(i));
        if (node.equals(Optional.of(shown))) {
          readings.put(wanted.get(i), reading);
        }
      }
    }
    return wanted;
  }

  private void withNode(BiConsumer<LiveBench, Node> action) {
    LiveBench.current()
        .ifPresent(
            live ->
                node.filter(live.bench().nodes()::contains)
                    .ifPresent(shown -> action.accept(live, shown)));
  }

  private void read(List<LiveDevice.Item> wanted) {
    withNode(
        (live, shown) ->
            BusJob.read(
                "Read " + shown.name(),
                live,
                masters -> readNow(masters.apply(shown.bus()), shown, wanted),
                done -> refresh()));
  }

  private void write(LiveDevice.Item item) {
    withNode(
        (live, shown) ->
            BusJob.start(
                "Read " + item.name(),
                live,
                () -> readNow(live.master(shown.bus()), shown, List.of(item)),
                done -> {
                  String now = reading(item).map(LiveDevice.Reading::text).orElse("");
                  InputDialog dialog =
                      new InputDialog(
                          getSite().getShell(),
                          "Write " + item.name(),
                          (live
                                  + "\n"
                                  + item.name()
                                  + " of "
                                  + shown
                                  + (item.isReadable() ? " is now " + now : " cannot be read")
                                  + ".\nThe new value, "
                                  + item.type()
                                      .map(ValueType::toString)
                                      .orElseGet(() -> item.entry().orElseThrow().type().toString())
                                  + ":")
                              .replace("&", "&&"),
                          now,
                          null);
                  if (dialog.open() == Window.OK) {
                    BusJob.start(
                        "Write " + item.name(),
                        live,
                        () -> {
                          new LiveDevice(shown, live.master(shown.bus()))
                              .write(item, dialog.getValue());
                          return readNow(
                              live.master(shown.bus()),
                              shown,
                              items.stream()
                                  .filter(other -> other.entry().equals(item.entry()))
                                  .toList());
                        },
                        written -> refresh());
                  }
                }));
  }

  @Override
  public void setFocus() {
    table.control().setFocus();
  }

  @Override
  public <T> T getAdapter(Class<T> type) {
    return type == NatTable.class ? type.cast(table.control()) : super.getAdapter(type);
  }
}
