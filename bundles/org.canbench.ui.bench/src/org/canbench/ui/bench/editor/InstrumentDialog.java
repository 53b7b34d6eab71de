package org.canbench.ui.bench.editor;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.canbench.device.Node;
import org.canbench.lang.ast.DeviceDecl;
import org.canbench.ui.FormDialog;
import org.canbench.ui.Shared;
import org.canbench.ui.Widgets;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Shell;
import org.eclipse.swt.widgets.Text;

/** Adds a SCPI instrument to a bench, or changes one. */
final class InstrumentDialog extends FormDialog {
  private final BenchModel model;
  private final Optional<Node> instrument;
  private Text name;
  private Combo device;

  InstrumentDialog(Shell parent, BenchModel model, Optional<Node> instrument) {
    super(parent, instrument.isPresent() ? "Edit Instrument" : "Add Instrument", "OK");
    this.model = model;
    this.instrument = instrument;
  }

  @Override
  protected void fill(Composite form) {
    List<Node> present = model.bench().instruments();
    List<String> kinds =
        Stream.concat(
                present.stream().map(this::kindOf),
                Shared.language().builtInDevices().stream()
                    .filter(DeviceDecl::isScpi)
                    .map(DeviceDecl::getName))
            .distinct()
            .sorted()
            .toList();
    name =
        Widgets.field(
            form,
            "&Name:",
            instrument.map(Node::name).orElse("instrument" + (present.size() + 1)),
            340);
    device = Widgets.choice(form, SWT.DROP_DOWN, "&Device:", kinds, 340);
    device.setText(instrument.map(this::kindOf).orElse(kinds.get(0)));
  }

  private String kindOf(Node known) {
    return model.declarationOf(known).getDevice().getName();
  }

  @Override
  protected Optional<String> accept() {
    String wanted = name.getText().strip();
    String kind = device.getText().strip();
    // The bench may have been read again since this dialog opened.
    Optional<Node> current =
        instrument.flatMap(
            old ->
                model.bench().instruments().stream()
                    .filter(other -> other.name().equals(old.name()))
                    .findFirst());
    return NodeDialog.objectionToName(wanted)
        .or(() -> NodeDialog.objectionToName(kind))
        .or(
            () ->
                model.edit(
                    edits ->
                        current
                            .map(
                                old ->
                                    edits.changeInstrument(model.declarationOf(old), wanted, kind))
                            .orElseGet(() -> edits.addInstrument(wanted, kind))));
  }
}
