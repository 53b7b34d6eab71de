package org.canbench.ui.bench.editor;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.canbench.commissioning.BenchText;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.device.DeviceType;
import org.canbench.device.Node;
import org.canbench.device.NodeLine;
import org.canbench.installation.DeviceFinder;
import org.canbench.lang.ast.FrameDecl;
import org.canbench.lang.ide.BenchEdits;
import org.canbench.lang.model.Devices;
import org.canbench.lang.model.Syntax;
import org.canbench.ui.FormDialog;
import org.canbench.ui.Shared;
import org.canbench.ui.Widgets;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.FileDialog;
import org.eclipse.swt.widgets.Shell;
import org.eclipse.swt.widgets.Text;

/** Adds a node to a bench, or changes one. */
final class NodeDialog extends FormDialog {
  /** A device that can be chosen, with the import that it needs. */
  private record Kind(boolean canopen, Optional<String> importLine) {}

  private final BenchModel model;
  private final Optional<Node> node;
  private final Map<String, Kind> kinds = new LinkedHashMap<>();
  private Text name;
  private Combo device;
  private Combo bus;
  private Text number;
  private Text serial;
  private Text config;

  NodeDialog(Shell parent, BenchModel model, Optional<Node> node) {
    super(parent, node.isPresent() ? "Edit Node" : "Add Node", "OK");
    this.model = model;
    this.node = node;
    for (Node other : model.bench().nodes()) {
      kinds.put(
          BenchEdits.NodeText.of(model.declarationOf(other)).device(),
          new Kind(other.dictionary().isPresent(), Optional.empty()));
    }
    for (DeviceType type :
        DeviceFinder.catalog(
                Bench.EMPTY, List.of(model.path().getParent()), Shared.language(), warning -> {})
            .types()) {
      kinds.putIfAbsent(
          BenchText.referenceTo(type, model.path()),
          new Kind(true, BenchText.importOf(type, model.path())));
    }
    Shared.language().builtInDevices().stream()
        .filter(plain -> Syntax.first(plain.getMembers(), FrameDecl.class).isPresent())
        .forEach(plain -> kinds.putIfAbsent(plain.getName(), new Kind(false, Optional.empty())));
  }

  static Optional<String> objectionToName(String name) {
    return Optional.of("A name begins with a letter, and has only letters, digits and _.")
        .filter(text -> !name.strip().matches("[\\p{L}_][\\p{L}\\d_]*"));
  }

  @Override
  protected void fill(Composite form) {
    int free =
        IntStream.iterate(1, id -> id + 1)
            .filter(id -> model.bench().nodes().stream().noneMatch(other -> other.number() == id))
            .findFirst()
            .orElseThrow();
    BenchEdits.NodeText now =
        node.map(known -> BenchEdits.NodeText.of(model.declarationOf(known)))
            .orElse(
                new BenchEdits.NodeText(
                    "node" + free,
                    kinds.keySet().iterator().next(),
                    "id " + free,
                    model.bench().buses().get(0).name(),
                    "",
                    ""));
    name = Widgets.field(form, "&Name:", now.name(), 340);
    device = Widgets.choice(form, SWT.DROP_DOWN, "&Device:", List.copyOf(kinds.keySet()), 340);
    device.setText(now.device());
    Widgets.label(form, "");
    Widgets.button(
        form,
        "Other &EDS, DCF or DBC…",
        () -> {
          FileDialog files = new FileDialog(getShell());
          files.setFilterPath(model.path().getParent().toString());
          Optional.ofNullable(files.open())
              .ifPresent(file -> device.setText(BenchText.pathTo(Path.of(file), model.path())));
        });
    bus =
        Widgets.choice(
            form,
            SWT.READ_ONLY,
            "&Bus:",
            model.bench().buses().stream().map(Bus::name).toList(),
            340);
    bus.select(bus.indexOf(now.bus()));
    number =
        Widgets.field(form, "Node &ID or address:", now.number().replaceFirst("\\w+ ", ""), 340);
    serial = Widgets.field(form, "&Serial number:", now.serial(), 340);
    serial.setMessage("optional; tells LSS which device is meant");
    config =
        Widgets.field(
            form,
            "D&CF:",
            node.map(known -> known.line().config().map(NodeLine.Config::path).orElse(""))
                .orElse(""),
            340);
    config.setMessage("optional; the PDOs page makes one");
  }

  @Override
  protected Optional<String> accept() {
    String typed = device.getText().strip();
    String reference =
        typed.contains(".") && !typed.startsWith("\"")
            ? '"' + typed.replace('\\', '/') + '"'
            : typed;
    boolean dbc = Devices.isDbc(reference.replace("\"", ""));
    boolean unnumbered = dbc && number.getText().isBlank();
    Kind kind = kinds.getOrDefault(reference, new Kind(!dbc, Optional.empty()));
    BenchEdits.NodeText wanted =
        new BenchEdits.NodeText(
            name.getText().strip(),
            reference,
            unnumbered ? "" : (kind.canopen() ? "id " : "address ") + number.getText().strip(),
            bus.getText(),
            serial.getText().strip(),
            config.getText().isBlank()
                ? ""
                : '"' + config.getText().strip().replace('\\', '/') + '"');
    if (!unnumbered && !wanted.number().matches("\\w+ \\d\\w*")
        || !wanted.serial().matches("|\\d\\w*")) {
      return Optional.of("Write numbers such as 16 or 0x10.");
    }
    // The bench may have been read again since this dialog opened.
    Optional<Node> current =
        node.flatMap(
            old ->
                model.bench().nodes().stream()
                    .filter(other -> other.name().equals(old.name()))
                    .findFirst());
    return objectionToName(wanted.name())
        .or(
            () ->
                model.edit(
                    edits -> {
                      kind.importLine().ifPresent(edits::addImport);
                      return current
                          .map(old -> edits.changeNode(model.declarationOf(old), wanted))
                          .orElseGet(() -> edits.addNode(wanted));
                    }));
  }
}
