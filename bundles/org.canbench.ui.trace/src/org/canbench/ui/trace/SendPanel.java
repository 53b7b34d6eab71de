package org.canbench.ui.trace;

import java.util.List;
import java.util.Optional;
import org.canbench.device.Bus;
import org.canbench.installation.BusChoice;
import org.canbench.installation.live.LiveConnection;
import org.canbench.installation.live.Transmission;
import org.canbench.installation.live.TransmitEntry;
import org.canbench.transport.TimeText;
import org.canbench.ui.Widgets;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.swt.SWT;
import org.eclipse.swt.custom.ScrolledComposite;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.Text;

/** Sends one frame on the workbench's connection, once or again and again. */
final class SendPanel {
  final ScrolledComposite control;
  private final Composite page;
  private final Combo bus;
  private final Text frame;
  private final Text period;
  private final Button send;
  private final Label note;
  private Optional<LiveConnection> connection = Optional.empty();
  private Optional<Transmission> sending = Optional.empty();
  private boolean cyclic;
  private String mistake = "";

  SendPanel(Composite parent) {
    control = new ScrolledComposite(parent, SWT.V_SCROLL);
    page = Widgets.area(control, 3, 3);
    // The warning comes first, so that a low panel cannot hide it.
    note = Widgets.note(page);
    frame = new Text(page, SWT.BORDER);
    frame.setMessage("123#11 22 33, or SYNC");
    GridDataFactory.fillDefaults()
        .grab(true, false)
        .span(3, 1)
        .hint(60, SWT.DEFAULT)
        .applyTo(frame);
    bus = new Combo(page, SWT.READ_ONLY);
    bus.setToolTipText("The bus");
    period = new Text(page, SWT.BORDER);
    period.setMessage("once");
    period.setToolTipText("The period, such as 100 ms");
    for (Control field : List.of(bus, period)) {
      GridDataFactory.fillDefaults().grab(true, false).hint(60, SWT.DEFAULT).applyTo(field);
    }
    send = Widgets.button(page, "Send", this::press);
    control.setContent(page);
    control.setExpandHorizontal(true);
    control.setExpandVertical(true);
    control.addListener(SWT.Resize, event -> fit());
    control.addDisposeListener(event -> sending.ifPresent(Transmission::stop));
    update();
  }

  private void fit() {
    control.setMinHeight(page.computeSize(control.getClientArea().width, SWT.DEFAULT).y);
  }

  void update() {
    if (!connection.equals(LiveTrace.get().connection())) {
      connection = LiveTrace.get().connection();
      sending = Optional.empty();
      mistake = "";
      bus.setItems(buses().toArray(String[]::new));
      bus.select(0);
    }
    send.setEnabled(connection.isPresent());
    String verb = isRepeating() ? "Stop" : "Send";
    if (!send.getText().equals(verb)) {
      send.setText(verb);
    }
    String text = mistake.isEmpty() ? state() : mistake;
    if (!note.getText().replace("&&", "&").equals(text)) {
      Widgets.say(note, text);
      fit();
    }
  }

  private List<String> buses() {
    return connection.stream()
        .flatMap(open -> open.bench().buses().stream())
        .map(Bus::name)
        .toList();
  }

  private String state() {
    if (connection.isEmpty()) {
      return "Press Connect in the tool bar first.";
    }
    boolean simulated = connection.get().choice().mode() == BusChoice.Mode.SIMULATED;
    return (simulated ? "Simulated. " : "LIVE. ")
        + sending.map(last -> last + ".").orElse("No safe block follows.");
  }

  private boolean isRepeating() {
    return cyclic && sending.filter(Transmission::isActive).isPresent();
  }

  /** Goes by what the button said, so that a press meant to stop never starts anything. */
  private void press() {
    mistake = "";
    if (send.getText().equals("Stop")) {
      sending.ifPresent(Transmission::stop);
    } else {
      try {
        TransmitEntry entry =
            new TransmitEntry(
                bus.getText(),
                new TransmitEntry.Raw(TransmitEntry.frameOf(frame.getText())),
                Optional.of(period.getText()).filter(text -> !text.isBlank()).map(TimeText::parse));
        cyclic = entry.period().isPresent();
        sending = connection.map(open -> open.send(entry));
      } catch (IllegalArgumentException e) {
        mistake = e.getMessage();
      }
    }
    update();
  }
}
