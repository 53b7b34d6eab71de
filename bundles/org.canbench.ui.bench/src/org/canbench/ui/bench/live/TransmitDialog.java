package org.canbench.ui.bench.live;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.device.Node;
import org.canbench.device.value.NotKnownException;
import org.canbench.device.value.ValueException;
import org.canbench.installation.live.FrameForm;
import org.canbench.installation.live.TransmitEntry;
import org.canbench.transport.TimeText;
import org.canbench.ui.FormDialog;
import org.canbench.ui.Widgets;
import org.eclipse.swt.SWT;
import org.eclipse.swt.layout.GridData;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Shell;
import org.eclipse.swt.widgets.Text;

/**
 * Enters one entry of the transmit list: as bytes, or by the values of an RPDO or described frame.
 */
final class TransmitDialog extends FormDialog {
  /** One choice of what to send. Without a form it is a bus. */
  private record Target(String title, String place, Optional<FrameForm> form) {}

  private final Bench bench;
  private final Optional<TransmitEntry> old;
  private final List<Target> targets = new ArrayList<>();
  private final Map<String, Text> fields = new LinkedHashMap<>();
  private Combo target;
  private Composite blanks;
  private Text bytes;
  private Text period;
  private TransmitEntry entered;

  private TransmitDialog(Shell parent, Bench bench, Optional<TransmitEntry> old) {
    super(parent, old.isPresent() ? "Edit Frame" : "Add Frame", "OK");
    this.bench = bench;
    this.old = old;
    for (Bus bus : bench.buses()) {
      targets.add(new Target("Bytes or SYNC on " + bus.name(), bus.name(), Optional.empty()));
    }
    for (Node node : bench.nodes()) {
      for (FrameForm form : FrameForm.allOf(node)) {
        Target named = new Target(node.name() + "." + form.name(), node.name(), Optional.of(form));
        if (form instanceof FrameForm.Described || !form.blanks().isEmpty() || isOld(named)) {
          targets.add(named);
        }
      }
    }
  }

  static Optional<TransmitEntry> ask(Shell parent, Bench bench, Optional<TransmitEntry> old) {
    TransmitDialog dialog = new TransmitDialog(parent, bench, old);
    return dialog.open() == OK ? Optional.of(dialog.entered) : Optional.empty();
  }

  private boolean isOld(Target choice) {
    return old.filter(
            entry ->
                choice.form().isPresent()
                    ? entry.title().equalsIgnoreCase(choice.title())
                    : entry.content() instanceof TransmitEntry.Raw
                        && entry.place().equalsIgnoreCase(choice.place()))
        .isPresent();
  }

  @Override
  protected void fill(Composite form) {
    target =
        Widgets.choice(
            form, SWT.READ_ONLY, "&Send:", targets.stream().map(Target::title).toList(), 380);
    targets.stream()
        .filter(this::isOld)
        .findFirst()
        .map(targets::indexOf)
        .ifPresent(target::select);
    target.addListener(
        SWT.Selection,
        event -> {
          showBlanks();
          refit();
        });
    blanks = Widgets.area(form, 2, 0);
    ((GridData) blanks.getLayoutData()).horizontalSpan = 2;
    period =
        Widgets.field(
            form,
            "&Every:",
            old.map(entry -> entry.periodText().replace(" every ", "")).orElse(""),
            120);
    period.setMessage("once; or a period such as 100 ms");
    showBlanks();
  }

  private void showBlanks() {
    Stream.of(blanks.getChildren()).forEach(Control::dispose);
    fields.clear();
    Target chosen = targets.get(target.getSelectionIndex());
    Optional<TransmitEntry> kept = old.filter(any -> isOld(chosen));
    if (chosen.form().isEmpty()) {
      bytes =
          Widgets.field(
              blanks, "&Frame:", kept.map(entry -> entry.title().split(" ", 2)[1]).orElse(""), 300);
      bytes.setMessage("123#11 22 33, 123##1 11 22 (CAN FD), or SYNC");
      return;
    }
    Map<String, String> values =
        kept.map(entry -> ((TransmitEntry.Named) entry.content()).values()).orElse(Map.of());
    for (FrameForm.Blank blank : chosen.form().get().blanks()) {
      addField(blank.name(), values.getOrDefault(blank.name(), "")).setMessage(blank.hint());
    }
    // A line that was written by hand may name a value in another way.
    values.forEach(
        (name, value) -> {
          if (!fields.containsKey(name)) {
            addField(name, value);
          }
        });
  }

  private Text addField(String name, String value) {
    Text field = Widgets.field(blanks, name.replace("&", "&&") + ":", value, 300);
    fields.put(name, field);
    return field;
  }

  @Override
  protected Optional<String> accept() {
    Target chosen = targets.get(target.getSelectionIndex());
    Map<String, String> values = new LinkedHashMap<>();
    fields.forEach((name, field) -> values.put(name, field.getText().strip()));
    values.values().removeIf(String::isEmpty);
    try {
      TransmitEntry.Content content =
          chosen.form().isPresent()
              ? new TransmitEntry.Named(chosen.form().get().name(), values)
              : new TransmitEntry.Raw(TransmitEntry.frameOf(bytes.getText()));
      Optional<Duration> time =
          Optional.of(period.getText()).filter(text -> !text.isBlank()).map(TimeText::parse);
      // What the list holds is the line, so that is what must be right.
      entered = TransmitEntry.parse(new TransmitEntry(chosen.place(), content, time).toString());
      chosen
          .form()
          .filter(form -> !form.blanks().isEmpty())
          .ifPresent(
              form ->
                  NotKnownException.attempt(
                      () -> form.fill(values, bench.node(chosen.place()).words())));
      return Optional.empty();
    } catch (IllegalArgumentException | ValueException e) {
      return Optional.of(e.getMessage());
    }
  }
}
