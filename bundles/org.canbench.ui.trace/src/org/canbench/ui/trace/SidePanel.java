package org.canbench.ui.trace;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.canbench.model.file.Location;
import org.canbench.trace.TextBuffer;
import org.canbench.trace.TraceFrame;
import org.canbench.trace.decode.DecodedFrame;
import org.canbench.trace.decode.Finding;
import org.canbench.trace.decode.Reading;
import org.canbench.trace.decode.Service;
import org.canbench.ui.Navigation;
import org.canbench.ui.Widgets;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.swt.SWT;
import org.eclipse.swt.custom.CTabFolder;
import org.eclipse.swt.custom.CTabItem;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Text;

/** The pages beside the table: the selected frame, the findings, the signals, and sending. */
final class SidePanel {
  final CTabFolder folder;
  final SignalList signals;

  private final Text details;
  private final Button source;
  private final FindingsPage findings;
  private final CTabItem findingsTab;
  private final Optional<SendPanel> send;
  private Optional<Location> cause = Optional.empty();
  private boolean hasFrame;

  SidePanel(Composite parent, boolean live, Consumer<Finding> onFinding) {
    folder = new CTabFolder(parent, SWT.BORDER | SWT.FLAT);
    Composite page = Widgets.area(folder, 1, 2);
    details = Widgets.listing(page, List.of());
    GridDataFactory.fillDefaults().grab(true, true).hint(100, 40).applyTo(details);
    source = Widgets.button(page, "Show Source Line", this::showSource);
    GridDataFactory.swtDefaults().exclude(!live).applyTo(source);
    addPage("Frame", page);
    findings = new FindingsPage(folder, onFinding);
    findingsTab = addPage("Findings", findings.control());
    signals = new SignalList(folder);
    addPage("Signals", signals.control);
    send = live ? Optional.of(new SendPanel(folder)) : Optional.empty();
    send.ifPresent(panel -> addPage("Send", panel.control));
    folder.setSelection(0);
  }

  private CTabItem addPage(String title, Control page) {
    CTabItem item = new CTabItem(folder, SWT.NONE);
    item.setText(title);
    item.setControl(page);
    return item;
  }

  void showSource() {
    cause.ifPresent(Navigation::reveal);
  }

  void update(TraceContent content) {
    long count = Stream.of(Finding.Kind.values()).mapToLong(content.decoder()::count).sum();
    String title = count == 0 ? "Findings" : "Findings (" + count + ")";
    if (!findingsTab.getText().equals(title)) {
      findingsTab.setText(title);
    }
    if (findings.control().isVisible()) {
      findings.show(content.decoder().findings());
    }
    signals.update(content.store);
    send.ifPresent(SendPanel::update);
    if (!hasFrame) {
      show(content, Optional.empty());
    }
  }

  void show(TraceContent content, Optional<DecodedFrame> frame) {
    hasFrame = frame.isPresent();
    cause = frame.flatMap(found -> content.store.causeOf(found.number - 1));
    source.setEnabled(cause.isPresent());
    String text =
        String.join(
            "\n",
            frame
                .map(found -> linesOf(found, content))
                .orElseGet(
                    () ->
                        Stream.concat(
                                Stream.of("Select a frame to see its details."),
                                content.notes().stream())
                            .toList()));
    if (!details.getText().replace("\r", "").equals(text)) {
      details.setText(text);
    }
  }

  private List<String> linesOf(DecodedFrame frame, TraceContent content) {
    List<String> lines = new ArrayList<>();
    String label = frame.meaning.label().name();
    lines.add(
        frame.meaning.service() == Service.UNKNOWN
            ? "Nothing describes this frame."
            : (label.isEmpty() ? "" : label + ": ") + frame.text());
    lines.add("");
    if (!frame.isMessage()) {
      lines.add(
          frame
              + (frame.kind == TraceFrame.Kind.FD ? " (CAN FD)" : "")
              + (frame.sent ? " sent on " : " on ")
              + frame.bus);
    }
    lines.add("No. " + frame.number + " at " + TimeMode.ABSOLUTE.textOf(frame.nanos, 0, content));
    cause.ifPresent(
        place -> lines.add("From " + Path.of(place.file()).getFileName() + ":" + place.line()));
    if (frame.isMessage()) {
      return lines;
    }
    content
        .store
        .trafficOf(frame.meaning.identifier())
        .ifPresent(
            traffic ->
                lines.add(
                    String.format(
                        Locale.ROOT,
                        "%,d frames have this identifier; period %.3f ms, jitter %.3f ms",
                        traffic.count(),
                        traffic.periodMillis(),
                        traffic.jitterMillis())));
    if (frame.payload.length > Long.BYTES) {
      lines.add(
          "The transfer's "
              + frame.payload.length
              + " bytes begin: "
              + new TextBuffer().spacedHex(frame.payload, Math.min(256, frame.payload.length)));
    }
    for (Reading reading : frame.meaning.readings()) {
      double value = reading.value().applyAsDouble(frame);
      if (!Double.isNaN(value)) {
        lines.add(reading.name() + " = " + reading.textIn(frame) + " " + reading.unit());
      }
    }
    return lines;
  }
}
