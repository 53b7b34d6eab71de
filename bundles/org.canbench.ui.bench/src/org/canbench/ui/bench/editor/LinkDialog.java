package org.canbench.ui.bench.editor;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.canbench.canopen.CobId;
import org.canbench.canopen.pdo.PdoLimits;
import org.canbench.canopen.pdo.PdoMapping;
import org.canbench.canopen.pdo.PdoWish;
import org.canbench.commissioning.PdoText;
import org.canbench.device.PlannedPdo;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.ui.FormDialog;
import org.canbench.ui.Widgets;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Shell;

/** Makes another node's RPDO receive a TPDO, and says where each of its fields goes. */
final class LinkDialog extends FormDialog {
  private final BenchModel model;
  private final PlannedPdo producer;
  private final List<PlannedPdo> consumers;
  private final List<Combo> targets = new ArrayList<>();
  private final List<List<PdoMapping.Item>> candidates = new ArrayList<>();
  private Combo consumer;

  LinkDialog(Shell parent, BenchModel model, PlannedPdo producer, List<PlannedPdo> consumers) {
    super(parent, "Link " + producer, "Link");
    this.model = model;
    this.producer = producer;
    this.consumers = consumers;
  }

  @Override
  protected void fill(Composite form) {
    consumer =
        Widgets.choice(
            form,
            SWT.READ_ONLY,
            "&Receiver:",
            consumers.stream()
                .map(
                    other ->
                        other
                            + (isFixed(other)
                                ? " (fixed mapping)"
                                : other.isActive() && !producer.feeds(other) ? " (in use)" : ""))
                .toList(),
            320);
    for (PdoMapping.Item item : producer.settings().mapping().items()) {
      targets.add(
          Widgets.choice(
              form,
              SWT.READ_ONLY,
              new PdoText(producer.file()).name(item).replace("&", "&&")
                  + ", "
                  + item.bits()
                  + " bits, goes to:",
              List.of(),
              320));
    }
    consumer.addListener(SWT.Selection, event -> offerTargets());
    offerTargets();
  }

  private static boolean isFixed(PlannedPdo planned) {
    return new PdoLimits(planned.file(), planned.pdo()).isFixed();
  }

  private PlannedPdo chosen() {
    return consumers.get(consumer.getSelectionIndex());
  }

  private void offerTargets() {
    PlannedPdo receiver = chosen();
    PdoLimits limits = new PdoLimits(receiver.file(), receiver.pdo());
    List<PdoMapping.Item> present = receiver.settings().mapping().items();
    candidates.clear();
    for (int i = 0; i < targets.size(); i++) {
      int bits = producer.settings().mapping().items().get(i).bits();
      DataType gap =
          Stream.of(DataType.UNSIGNED8, DataType.UNSIGNED16, DataType.UNSIGNED32)
              .filter(type -> type.bits() >= bits)
              .findFirst()
              .orElse(DataType.UNSIGNED64);
      List<PdoMapping.Item> fitting =
          Stream.concat(
                  Stream.of(new PdoMapping.Item(Address.of(gap.code()), bits)),
                  receiver.file().entries().stream()
                      .filter(limits::canCarry)
                      .flatMap(entry -> limits.itemAt(entry.address()).stream())
                      .filter(item -> item.bits() == bits))
              .toList();
      candidates.add(fitting);
      targets
          .get(i)
          .setItems(
              fitting.stream()
                  .map(
                      item ->
                          item.isDummy()
                              ? "nothing"
                              : new PdoText(receiver.file()).name(item)
                                  + " ("
                                  + item.address()
                                  + ")")
                  .toArray(String[]::new));
      targets.get(i).select(i < present.size() ? Math.max(0, fitting.indexOf(present.get(i))) : 0);
      targets.get(i).setEnabled(!limits.isFixed());
    }
  }

  @Override
  protected Optional<String> accept() {
    List<PdoMapping.Item> items =
        new ArrayList<>(
            IntStream.range(0, targets.size())
                .mapToObj(i -> candidates.get(i).get(targets.get(i).getSelectionIndex()))
                .toList());
    while (!items.isEmpty() && items.get(items.size() - 1).isDummy()) {
      items.remove(items.size() - 1);
    }
    if (items.isEmpty() && !isFixed(chosen())) {
      return Optional.of("Choose where at least one field goes.");
    }
    CobId id = producer.settings().cobId();
    return PdoPage.configure(
        model,
        "Link " + producer.pdo(),
        Map.of(
            producer,
            switchedOn(Optional.empty(), Optional.empty()),
            chosen(),
            switchedOn(
                Optional.of(new CobId(id.canId() | (id.isExtended() ? 1 << 29 : 0))),
                Optional.of(new PdoMapping(items)).filter(mapping -> !isFixed(chosen())))));
  }

  private static PdoWish switchedOn(Optional<CobId> id, Optional<PdoMapping> mapping) {
    return new PdoWish(
        Optional.of(true),
        id,
        OptionalInt.empty(),
        OptionalInt.empty(),
        OptionalInt.empty(),
        OptionalInt.empty(),
        mapping);
  }
}
