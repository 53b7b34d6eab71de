package org.canbench.ui.bench.live;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.canbench.commissioning.CommissioningException;
import org.canbench.commissioning.LiveDevice;
import org.canbench.device.Node;
import org.canbench.device.value.ValueType;
import org.canbench.model.DictionaryEntry;
import org.canbench.model.TypedValue;
import org.canbench.ui.RowTable;
import org.canbench.ui.Shared;
import org.canbench.ui.Widgets;
import org.eclipse.core.runtime.ICoreRunnable;
import org.eclipse.core.runtime.IProgressMonitor;
import org.eclipse.core.runtime.jobs.Job;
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
  private static final int WATCH_MILLIS = 300;

  private final Map<LiveDevice.Item, LiveDevice.Reading> readings = new ConcurrentHashMap<>();
  private final Set<LiveDevice.Item> watched = ConcurrentHashMap.newKeySet();
  private final Job watcher =
      Job.createSystem("Watching a device", (ICoreRunnable) this::readWatched);
  private volatile Optional<Node> node = Optional.empty();
  private volatile String trouble = "";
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
        .setToolTipText("Reads the selected values again and again, or stops that");
    write =
        Widgets.button(
            bar, "Write…", () -> table.selected().stream().findFirst().ifPresent(this::write));
    advice = Widgets.note(page);
    table =
        new RowTable<>(
            page,
            List.of(
                new RowTable.Column<>("Watch", 6, item -> watched.contains(item) ? "yes" : ""),
                new RowTable.Column<>("Name", 36, LiveDevice.Item::name),
                new RowTable.Column<>(
                    "Object",
                    12,
                    item -> item.entry().map(entry -> entry.address().toString()).orElse("")),
                new RowTable.Column<>(
                    "Access",
                    7,
                    item -> (item.isReadable() ? "r" : "") + (item.isWritable() ? "w" : "")),
                new RowTable.Column<>(
                    "Value", 46, item -> reading(item).map(LiveDevice.Reading::text).orElse("")),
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
  }

  private Optional<LiveDevice.Reading> reading(LiveDevice.Item item) {
    return Optional.ofNullable(readings.get(item));
  }

  private boolean departs(LiveDevice.Item item) {
    return reading(item).filter(LiveDevice.Reading::departs).isPresent();
  }

  /** Shows the node of that name, or else the first. What was watched on it stays so. */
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
      Function<LiveDevice.Item, String> key =
          item -> item.name() + item.entry().map(DictionaryEntry::address);
      Set<String> kept =
          watched.stream()
              .filter(item -> next.map(Node::name).equals(node.map(Node::name)))
              .map(key)
              .collect(Collectors.toSet());
      watched.clear();
      readings.clear();
      trouble = "";
      node = next;
      items = next.map(LiveDevice::itemsOf).orElse(List.of());
      items.stream().filter(item -> kept.contains(key.apply(item))).forEach(watched::add);
      watcher.schedule();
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
            : trouble);
    enable();
  }

  private void enable() {
    write.setEnabled(table.selected().size() == 1 && table.selected().get(0).isWritable());
  }

  private void toggleWatch() {
    if (!watched.removeAll(table.selected())) {
      watched.addAll(table.selected());
    }
    watcher.schedule();
    refresh();
  }

  private static LiveDevice deviceOf(LiveBench live, Node shown) {
    return new LiveDevice(shown, live.master(shown.bus()));
  }

  private List<LiveDevice.Item> readNow(LiveBench live, Node shown, List<LiveDevice.Item> wanted)
      throws CommissioningException {
    LiveDevice device = deviceOf(live, shown);
    for (int i = 0; i < wanted.size(); i++) {
      live.master(shown.bus()).progress(wanted.get(i).name(), i, wanted.size());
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
            BusJob.start(
                "Read " + shown.name(),
                live,
                () -> readNow(live, shown, wanted),
                done -> refresh()));
  }

  /** A value that can no longer be read must not stay as if it were fresh. */
  private void readWatched(IProgressMonitor monitor) {
    withNode(
        (live, shown) -> {
          try {
            live.perform(monitor, () -> readNow(live, shown, List.copyOf(watched)));
            trouble = "";
          } catch (CommissioningException e) {
            readings.keySet().removeAll(watched);
            trouble = BusJob.sentence(e.getMessage());
          }
          Shared.later(this::refresh);
          if (!watched.isEmpty()) {
            watcher.schedule(WATCH_MILLIS);
          }
        });
  }

  private void write(LiveDevice.Item item) {
    withNode(
        (live, shown) ->
            BusJob.start(
                "Read " + item.name(),
                live,
                () -> readNow(live, shown, List.of(item)),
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
                          deviceOf(live, shown).write(item, dialog.getValue());
                          return readNow(
                              live,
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

  @Override
  public void dispose() {
    watched.clear();
    super.dispose();
  }
}
