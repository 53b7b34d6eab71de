package org.canbench.ui.bench.editor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.canbench.canopen.pdo.PdoLimits;
import org.canbench.canopen.pdo.PdoMapping;
import org.canbench.canopen.pdo.PdoSettings;
import org.canbench.canopen.pdo.PdoWish;
import org.canbench.commissioning.Dcf;
import org.canbench.commissioning.Wanted;
import org.canbench.device.Node;
import org.canbench.device.PlannedPdo;
import org.canbench.device.check.BusLoad;
import org.canbench.model.Address;
import org.canbench.model.DictionaryEntry;
import org.canbench.model.Pdo;
import org.canbench.model.file.Problem;
import org.canbench.ui.Widgets;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.swt.SWT;
import org.eclipse.swt.custom.SashForm;
import org.eclipse.swt.dnd.DND;
import org.eclipse.swt.dnd.DragSource;
import org.eclipse.swt.dnd.TextTransfer;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.Table;
import org.eclipse.swt.widgets.TableColumn;
import org.eclipse.swt.widgets.TableItem;
import org.eclipse.swt.widgets.Text;

/** The mappable objects of a node beside its PDOs. Every change goes into the node's DCF. */
final class PdoPage implements PdoCanvas.Listener {
  private final BenchModel model;
  private final Composite page;
  private final Combo nodes;
  private final Label load;
  private final Label note;
  private final Text filter;
  private final Table objects;
  private final PdoCanvas canvas;
  private final PdoForm form;
  private final Button add;
  private final Button link;
  private final List<Button> fieldButtons = new ArrayList<>();
  private List<DictionaryEntry> offered = List.of();

  PdoPage(Composite parent, BenchModel model) {
    this.model = model;
    page = Widgets.area(parent, 1, 4);
    SashForm halves = new SashForm(page, SWT.HORIZONTAL);
    GridDataFactory.fillDefaults().grab(true, true).applyTo(halves);
    Composite left = Widgets.area(halves, 2, 0);
    nodes = Widgets.choice(left, SWT.READ_ONLY, "Node:", List.of(), 80);
    filter = Widgets.field(left, "Find:", "", 80);
    objects = new Table(left, SWT.BORDER | SWT.FULL_SELECTION | SWT.MULTI);
    GridDataFactory.fillDefaults().grab(true, true).span(2, 1).hint(100, 60).applyTo(objects);
    objects.setHeaderVisible(true);
    Stream.of("Mappable object", "Bits", "Index")
        .forEach(title -> new TableColumn(objects, SWT.NONE).setText(title));
    Composite right = Widgets.area(halves, 1, 0);
    Composite buttons = Widgets.row(right);
    add = Widgets.button(buttons, "Add", this::addSelected);
    fieldButtons.add(Widgets.button(buttons, "Earlier", () -> step(-1)));
    fieldButtons.add(Widgets.button(buttons, "Later", () -> step(1)));
    fieldButtons.add(Widgets.button(buttons, "Remove", this::removed));
    link = Widgets.button(buttons, "Link to RPDO…", this::link);
    load = Widgets.label(buttons, "");
    canvas = new PdoCanvas(right, this);
    form = new PdoForm(right, this::change, this::say);
    note = Widgets.note(page);
    halves.setWeights(30, 70);
    nodes.addListener(
        SWT.Selection,
        event -> {
          refresh();
          canvas.select(0, -1);
        });
    filter.addListener(SWT.Modify, event -> selected());
    objects.addListener(SWT.DefaultSelection, event -> addSelected());
    DragSource source = new DragSource(objects, DND.DROP_COPY | DND.DROP_MOVE);
    source.setTransfer(TextTransfer.getInstance());
    source.addListener(
        DND.DragSetData,
        event ->
            event.data =
                objects.getSelectionCount() == 0
                    ? "-"
                    : offered.get(objects.getSelectionIndex()).address().toString());
    model.observe(this::refresh);
    refresh();
  }

  Control control() {
    return page;
  }

  private void refresh() {
    List<Node> all =
        model.bench().nodes().stream()
            .filter(node -> node.dictionary().isPresent() && !model.fileOf(node).pdos().isEmpty())
            .toList();
    String[] names = all.stream().map(Node::name).toArray(String[]::new);
    if (!Arrays.equals(names, nodes.getItems())) {
      String before = nodes.getText();
      nodes.setItems(names);
      nodes.select(Math.max(0, nodes.indexOf(before)));
    }
    Optional<Node> node =
        all.stream().filter(other -> other.name().equals(nodes.getText())).findFirst();
    List<PlannedPdo> onBus =
        node.map(shown -> PlannedPdo.on(model.bench(), shown.bus(), model::fileOf))
            .orElse(List.of());
    canvas.show(onBus.stream().filter(planned -> planned.node() == node.get()).toList(), onBus);
    load.setText(
        node.map(shown -> "  Bus load " + BusLoad.of(model.bench(), shown.bus(), model::fileOf))
            .orElse(""));
    load.requestLayout();
    selected();
  }

  private void say(String text) {
    Widgets.say(note, text);
  }

  @Override
  public void selected() {
    Optional<PlannedPdo> pdo = canvas.pdo();
    Optional<PdoLimits> limits =
        pdo.map(planned -> new PdoLimits(planned.file(), planned.pdo()))
            .filter(found -> !found.isFixed());
    String wanted = filter.getText().strip().toLowerCase(Locale.ROOT);
    offer(
        limits.stream()
            .flatMap(
                found ->
                    found.dictionary().entries().stream()
                        .filter(entry -> found.canCarry(entry) && entry.type().isNumber()))
            .filter(
                entry ->
                    (entry.name() + " " + entry.address())
                        .toLowerCase(Locale.ROOT)
                        .contains(wanted))
            .toList());
    add.setEnabled(limits.isPresent());
    fieldButtons.forEach(button -> button.setEnabled(limits.isPresent() && canvas.field() >= 0));
    link.setEnabled(
        pdo.filter(planned -> planned.pdo().transmit() && planned.settings().mapping().bits() > 0)
            .isPresent());
    form.show(pdo);
    say(
        !model.obstacle().isEmpty()
            ? model.obstacle()
            : pdo.isEmpty()
                ? "No node of this bench has PDOs in its EDS."
                : model.problems().stream()
                    .findFirst()
                    .map(Problem::message)
                    .orElse(
                        limits.isEmpty()
                            ? "The device fixes what " + pdo.get().pdo() + " carries."
                            : ""));
  }

  private void offer(List<DictionaryEntry> entries) {
    if (!entries.equals(offered) || objects.getColumn(0).getWidth() == 0) {
      offered = entries;
      objects.removeAll();
      entries.forEach(
          entry ->
              new TableItem(objects, SWT.NONE)
                  .setText(
                      new String[] {
                        entry.name(),
                        Integer.toString(entry.type().bits()),
                        entry.address().toString()
                      }));
      Stream.of(objects.getColumns()).forEach(TableColumn::pack);
    }
  }

  private void addSelected() {
    List<PdoMapping.Item> chosen =
        IntStream.of(objects.getSelectionIndices())
            .sorted()
            .mapToObj(offered::get)
            .map(PdoMapping.Item::of)
            .toList();
    if (chosen.isEmpty()) {
      say("Select an object on the left first.");
    } else {
      remap(items -> items.addAll(chosen), -1);
    }
  }

  private void step(int direction) {
    canvas.moveTo(canvas.field() + direction);
  }

  @Override
  public void dropped(Address address, int position) {
    canvas
        .pdo()
        .flatMap(planned -> new PdoLimits(planned.file(), planned.pdo()).itemAt(address))
        .ifPresent(item -> remap(items -> items.add(position, item), position));
  }

  @Override
  public void moved(int from, int to) {
    remap(items -> items.add(to, items.remove(from)), to);
  }

  @Override
  public void removed() {
    int field = canvas.field();
    if (field >= 0) {
      remap(items -> items.remove(field), Math.max(0, field - 1));
    }
  }

  /** The first object switches a PDO on, and the loss of the last one off. */
  private void remap(Consumer<List<PdoMapping.Item>> change, int thenSelect) {
    PdoMapping now = canvas.pdo().orElseThrow().settings().mapping();
    List<PdoMapping.Item> items = new ArrayList<>(now.items());
    change.accept(items);
    if (change(
        new PdoWish(
            Optional.of(!items.isEmpty()).filter(any -> items.isEmpty() || now.items().isEmpty()),
            Optional.empty(),
            OptionalInt.empty(),
            OptionalInt.empty(),
            OptionalInt.empty(),
            OptionalInt.empty(),
            Optional.of(new PdoMapping(items))))) {
      canvas.selectField(thenSelect);
    }
  }

  private boolean change(PdoWish wish) {
    Optional<String> complaint =
        configure(
            model, "Change " + canvas.pdo().orElseThrow().pdo(), Map.of(canvas.pdo().get(), wish));
    complaint.ifPresent(
        text -> {
          form.show(canvas.pdo());
          say(text);
        });
    return complaint.isEmpty();
  }

  /** One PDO of each node at most. Returns the complaint. */
  static Optional<String> configure(
      BenchModel model, String label, Map<PlannedPdo, PdoWish> wishes) {
    Map<String, Consumer<Dcf>> changes = new HashMap<>();
    for (Map.Entry<PlannedPdo, PdoWish> wish : wishes.entrySet()) {
      PlannedPdo planned = wish.getKey();
      Map<Pdo, PdoSettings> wanted = new HashMap<>();
      for (Map.Entry<Pdo, PdoWish> part :
          Wanted.of(planned.node().type(), planned.pdo(), wish.getValue()).pdos().entrySet()) {
        PdoSettings now = PdoSettings.of(planned.file(), part.getKey());
        PdoSettings then = part.getValue().appliedTo(now);
        Optional<String> objection =
            new PdoLimits(planned.file(), part.getKey()).objection(now, then);
        if (objection.isPresent()) {
          return Optional.of(planned.node().name() + ": " + objection.get() + ".");
        }
        if (!then.equals(now)) {
          wanted.put(part.getKey(), then);
        }
      }
      if (!wanted.isEmpty()) {
        changes.put(planned.node().name(), file -> wanted.forEach(file::set));
      }
    }
    return changes.isEmpty() ? Optional.empty() : model.configure(label, changes);
  }

  private void link() {
    PlannedPdo producer = canvas.pdo().orElseThrow();
    List<PlannedPdo> consumers =
        PlannedPdo.on(model.bench(), producer.node().bus(), model::fileOf).stream()
            .filter(other -> !other.pdo().transmit() && other.node() != producer.node())
            .sorted(
                Comparator.comparing((PlannedPdo other) -> !producer.feeds(other))
                    .thenComparing(PlannedPdo::isActive))
            .toList();
    if (consumers.isEmpty()) {
      say("No other node on this bus has an RPDO.");
    } else {
      new LinkDialog(page.getShell(), model, producer, consumers).open();
    }
  }
}
