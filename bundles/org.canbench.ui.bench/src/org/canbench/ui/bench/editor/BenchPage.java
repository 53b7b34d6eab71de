package org.canbench.ui.bench.editor;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.canbench.canopen.lss.Lss;
import org.canbench.device.Bus;
import org.canbench.device.Node;
import org.canbench.lang.ide.BenchEdits;
import org.canbench.model.file.Problem;
import org.canbench.transport.BitRate;
import org.canbench.ui.FormDialog;
import org.canbench.ui.RowTable;
import org.canbench.ui.Widgets;
import org.canbench.ui.bench.live.BusHandler;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.swt.SWT;
import org.eclipse.swt.custom.SashForm;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.Text;

/** The picture of the buses, and the table of their nodes and of the instruments. */
final class BenchPage {
  private final BenchModel model;
  private final Composite page;
  private final Label note;
  private final Button addInstrument;
  private final BenchPicture picture;
  private final RowTable<Node> table;
  private final List<Button> benchButtons = new ArrayList<>();
  private final List<Button> nodeButtons = new ArrayList<>();

  BenchPage(Composite parent, BenchModel model) {
    this.model = model;
    page = Widgets.area(parent, 1, 4);
    Composite buttons = Widgets.row(page);
    benchButtons.add(Widgets.button(buttons, "Add Node…", () -> editNode(Optional.empty())));
    benchButtons.add(Widgets.button(buttons, "Add Bus…", () -> editBus(Optional.empty())));
    addInstrument =
        Widgets.button(
            buttons,
            "Add Instrument…",
            () -> new InstrumentDialog(page.getShell(), model, Optional.empty()).open());
    nodeButtons.add(Widgets.button(buttons, "Edit…", () -> editNode(selected())));
    nodeButtons.add(Widgets.button(buttons, "Remove", this::remove));
    benchButtons.add(
        Widgets.button(buttons, "Apply to Devices…", () -> BusHandler.apply(model.path())));
    note = Widgets.note(page);
    SashForm halves = new SashForm(page, SWT.VERTICAL);
    GridDataFactory.fillDefaults().grab(true, true).applyTo(halves);
    picture =
        new BenchPicture(
            halves,
            model,
            this::select,
            node -> editNode(Optional.of(node)),
            bus -> editBus(Optional.of(bus)));
    table =
        new RowTable<>(
            halves,
            List.of(
                new RowTable.Column<>("Node", 12, Node::name),
                new RowTable.Column<>("Number", 11, node -> textOf(node).number()),
                new RowTable.Column<>("Serial", 11, node -> textOf(node).serial()),
                new RowTable.Column<>(
                    "Bus", 12, node -> node.isInstrument() ? "SCPI" : node.bus().name()),
                new RowTable.Column<>("Device", 30, Node::title),
                new RowTable.Column<>(
                    "DCF",
                    14,
                    node ->
                        BenchModel.dcfOf(node)
                            .map(file -> file.getFileName().toString())
                            .orElse("")),
                new RowTable.Column<>(
                    "Problem",
                    130,
                    node -> problemOf(model, node).map(Problem::message).orElse(""))),
            node -> problemOf(model, node).isPresent());
    halves.setWeights(55, 45);
    table.onOpen(node -> editNode(Optional.of(node)));
    table.onSelection(this::followSelection);
    model.observe(this::refresh);
    refresh();
  }

  Control control() {
    return page;
  }

  private BenchEdits.NodeText textOf(Node node) {
    return BenchEdits.NodeText.of(model.declarationOf(node));
  }

  static Optional<Problem> problemOf(BenchModel model, Node node) {
    return model.problems().stream()
        .filter(problem -> problem.location().equals(node.line().location()))
        .findFirst();
  }

  private Optional<Node> selected() {
    return table.selected().stream().findFirst();
  }

  private void select(Node node) {
    table.select(node);
  }

  private void refresh() {
    table.show(model.bench().devices());
    addInstrument.setEnabled(model.obstacle().isEmpty());
    Widgets.say(
        note,
        !model.obstacle().isEmpty()
            ? model.obstacle()
            : model.bench().busesAndInstruments().isEmpty()
                ? "Add a bus, and then its nodes."
                : "");
    benchButtons.forEach(
        button ->
            button.setEnabled(
                model.obstacle().isEmpty()
                    && (!model.bench().buses().isEmpty() || button == benchButtons.get(1))));
    followSelection();
  }

  private void followSelection() {
    nodeButtons.forEach(button -> button.setEnabled(selected().isPresent()));
    picture.show(selected());
  }

  private void remove() {
    selected()
        .flatMap(node -> model.edit(edits -> edits.remove(model.declarationOf(node))))
        .ifPresent(complaint -> Widgets.say(note, complaint));
  }

  private void editNode(Optional<Node> node) {
    if (node.filter(Node::isInstrument).isPresent()) {
      new InstrumentDialog(page.getShell(), model, node).open();
    } else {
      new NodeDialog(page.getShell(), model, node).open();
    }
  }

  private void editBus(Optional<Bus> bus) {
    new FormDialog(page.getShell(), bus.isPresent() ? "Edit Bus" : "Add Bus", "OK") {
      private Text name;
      private Combo rate;

      @Override
      protected void fill(Composite form) {
        name =
            Widgets.field(
                form,
                "&Name:",
                bus.map(Bus::name)
                    .orElse(
                        model.bench().buses().isEmpty()
                            ? "main"
                            : "bus" + (model.bench().buses().size() + 1)),
                260);
        rate =
            Widgets.choice(
                form,
                SWT.DROP_DOWN,
                "Bit &rate:",
                Lss.BIT_RATES.stream().map(kilobits -> BitRate.text(1000 * kilobits)).toList(),
                260);
        rate.setText(BitRate.text(bus.map(Bus::bitsPerSecond).orElse(500_000)));
      }

      @Override
      protected Optional<String> accept() {
        try {
          String bitRate = BitRate.text(BitRate.parse(rate.getText()));
          return NodeDialog.objectionToName(name.getText())
              .or(
                  () ->
                      model.edit(
                          edits ->
                              bus.flatMap(model::declarationOf)
                                  .map(old -> edits.changeBus(old, name.getText().strip(), bitRate))
                                  .orElseGet(() -> edits.addBus(name.getText().strip(), bitRate))));
        } catch (IllegalArgumentException e) {
          return Optional.of(e.getMessage());
        }
      }
    }.open();
  }
}
