package org.canbench.ui.bench.editor;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.canbench.canopen.CobId;
import org.canbench.canopen.pdo.PdoSettings;
import org.canbench.canopen.pdo.PdoWish;
import org.canbench.commissioning.PdoText;
import org.canbench.device.PlannedPdo;
import org.canbench.transport.TimeText;
import org.canbench.ui.Widgets;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Text;

/**
 * The communication settings of the chosen PDO. A field takes effect on Enter, or when it is left.
 */
final class PdoForm {
  private final Consumer<PdoWish> change;
  private final Consumer<String> complain;
  private final Button enabled;
  private final Text id;
  private final Combo type;
  private final Text inhibit;
  private final Text timer;
  private Optional<PlannedPdo> shown = Optional.empty();
  private List<String> shownTexts = List.of();

  PdoForm(Composite parent, Consumer<PdoWish> change, Consumer<String> complain) {
    this.change = change;
    this.complain = complain;
    Composite row = Widgets.row(parent);
    enabled = Widgets.button(row, SWT.CHECK, "On", this::commit);
    id = Widgets.field(row, " COB-ID:", "", 60);
    type =
        Widgets.choice(
            row,
            SWT.DROP_DOWN,
            " Type:",
            IntStream.of(255, 254, 0, 1, 2, 10, 252, 253).mapToObj(PdoText::type).toList(),
            175);
    timer = Widgets.field(row, " Timer, ms:", "", 45);
    inhibit = Widgets.field(row, " Inhibit, ms:", "", 45);
    type.addListener(SWT.Selection, event -> commit());
    for (Control field : List.of(id, type, timer, inhibit)) {
      field.addListener(SWT.DefaultSelection, event -> commit());
      field.addListener(SWT.FocusOut, event -> commit());
    }
  }

  void show(Optional<PlannedPdo> pdo) {
    shown = pdo;
    Optional<PdoSettings> settings = pdo.map(PlannedPdo::settings);
    IntPredicate writable =
        sub ->
            pdo.filter(
                    planned ->
                        planned
                            .file()
                            .isWritable(
                                sub == PdoSettings.EVENT_TIMER
                                    ? planned.timerAddress()
                                    : planned.pdo().communication(sub)))
                .isPresent();
    enabled.setSelection(settings.filter(known -> known.cobId().isValid()).isPresent());
    id.setText(settings.map(known -> "0x" + known.cobId().frame().idText()).orElse(""));
    type.setText(settings.map(known -> PdoText.type(known.transmissionType())).orElse(""));
    timer.setText(
        pdo.filter(planned -> planned.file().entry(planned.timerAddress()).isPresent())
            .map(planned -> Long.toString(planned.eventMillis()))
            .orElse(""));
    inhibit.setText(
        settings
            .filter(known -> known.inhibitTime().isPresent())
            .map(known -> PdoText.inhibit(known).replace(" ms", ""))
            .orElse(""));
    enabled.setEnabled(writable.test(PdoSettings.COB_ID));
    id.setEnabled(writable.test(PdoSettings.COB_ID));
    type.setEnabled(writable.test(PdoSettings.TRANSMISSION_TYPE));
    timer.setEnabled(writable.test(PdoSettings.EVENT_TIMER));
    inhibit.setEnabled(writable.test(PdoSettings.INHIBIT_TIME));
    shownTexts = texts();
  }

  private List<String> texts() {
    return List.of(
        Boolean.toString(enabled.getSelection()),
        id.getText(),
        type.getText(),
        timer.getText(),
        inhibit.getText());
  }

  private void commit() {
    if (shown.isEmpty() || id.isDisposed() || texts().equals(shownTexts)) {
      return;
    }
    try {
      String number = type.getText().strip().split(" ")[0];
      if (!number.matches("\\d{1,3}")) {
        throw new IllegalArgumentException("a transmission type is 0 to 240 or 252 to 255");
      }
      PdoWish wish =
          new PdoWish(
              Optional.of(enabled.getSelection()),
              Optional.of(CobId.parse(id.getText())),
              OptionalInt.of(Integer.parseInt(number)),
              steps(inhibit, PdoWish::inhibitSteps),
              steps(timer, PdoWish::eventSteps),
              OptionalInt.empty(),
              Optional.empty());
      shownTexts = texts();
      change.accept(wish);
    } catch (IllegalArgumentException e) {
      show(shown);
      complain.accept(e.getMessage());
    }
  }

  private static OptionalInt steps(Text field, ToIntFunction<Duration> conversion) {
    String text = field.getText().strip().replace(',', '.');
    return field.getEnabled()
        ? OptionalInt.of(
            conversion.applyAsInt(
                TimeText.parse(
                    text.matches("[\\d.]*") ? (text.isEmpty() ? "0" : text) + "ms" : text)))
        : OptionalInt.empty();
  }
}
