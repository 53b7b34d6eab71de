package org.canbench.ui.trace;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.canbench.device.Bus;
import org.canbench.trace.format.TraceReader;
import org.canbench.transport.Frame;
import org.canbench.transport.TimeText;
import org.canbench.ui.Widgets;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.swt.SWT;
import org.eclipse.swt.layout.GridData;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.Text;

/** Sends a frame on the workbench's connection, once or again and again. */
final class SendPanel {
  final Composite control;

  private final Combo bus;
  private final Text frame;
  private final Text period;
  private final Button send;
  private final Label note;
  private Optional<FrameOutlet> outlet = Optional.empty();
  private Optional<ScheduledExecutorService> repeating = Optional.empty();

  SendPanel(Composite parent) {
    control = Widgets.area(parent, 4, 5);
    frame = Widgets.field(control, "Frame:", "", 120);
    frame.setMessage("123#11 22 33");
    ((GridData) frame.getLayoutData()).horizontalSpan = 3;
    bus = Widgets.choice(control, SWT.READ_ONLY, "Bus:", List.of(), 60);
    period = Widgets.field(control, "Every:", "", 50);
    period.setMessage("once");
    send = Widgets.button(control, "Send", this::press);
    GridDataFactory.swtDefaults().span(4, 1).hint(90, SWT.DEFAULT).applyTo(send);
    note = Widgets.note(control);
    control.addDisposeListener(event -> repeating.ifPresent(ExecutorService::shutdownNow));
    showOutlet();
  }

  /** Repeating never carries over to another connection. */
  void update() {
    if (!outlet.equals(LiveTrace.get().outlet())) {
      outlet = LiveTrace.get().outlet();
      stop();
      showOutlet();
    }
  }

  private void showOutlet() {
    bus.setItems(
        outlet.stream()
            .flatMap(found -> found.buses().stream())
            .map(Bus::name)
            .toArray(String[]::new));
    bus.select(0);
    send.setEnabled(outlet.isPresent());
    Widgets.say(
        note,
        outlet
            .map(found -> found.name() + ". No safe block follows.")
            .orElse("Press Connect in the tool bar first."));
  }

  private void stop() {
    repeating.ifPresent(ExecutorService::shutdownNow);
    repeating = Optional.empty();
    send.setText("Send");
  }

  private void press() {
    if (repeating.isPresent()) {
      stop();
      return;
    }
    try {
      FrameOutlet connection = outlet.orElseThrow();
      Frame parsed = TraceReader.parseFrame(frame.getText());
      Bus chosen = connection.buses().get(bus.getSelectionIndex());
      Runnable once = () -> connection.send().accept(chosen, parsed);
      if (period.getText().isBlank()) {
        CompletableFuture.runAsync(once);
      } else {
        long millis = TimeText.parse(period.getText()).toMillis();
        if (millis < 20) {
          throw new IllegalArgumentException(
              "the shortest period here is 20 ms; a sequence can send faster");
        }
        repeating = Optional.of(Executors.newSingleThreadScheduledExecutor());
        repeating.get().scheduleAtFixedRate(once, 0, millis, TimeUnit.MILLISECONDS);
        send.setText("Stop");
      }
      Widgets.say(
          note, (repeating.isPresent() ? "Sending " : "Sent ") + parsed + ". " + connection.name());
    } catch (IllegalArgumentException e) {
      Widgets.say(note, e.getMessage());
    }
  }
}
