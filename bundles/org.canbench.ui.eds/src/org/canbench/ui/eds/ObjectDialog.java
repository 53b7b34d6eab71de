package org.canbench.ui.eds;

import java.util.Optional;
import java.util.stream.IntStream;
import org.canbench.model.Entries;
import org.canbench.model.ValueText;
import org.canbench.model.od.DeviceFile;
import org.eclipse.jface.dialogs.InputDialog;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Shell;

/** Asks for a free index, and for a new object also for its kind. */
final class ObjectDialog extends InputDialog {
  private final boolean asksKind;
  private int objectType = Entries.VAR;

  ObjectDialog(Shell shell, DeviceFile file, int near, boolean asksKind) {
    super(
        shell,
        asksKind ? "Add Object" : "Duplicate Object",
        "Index, in hexadecimal:",
        firstFree(file, near),
        text ->
            parse(text)
                .map(index -> Entries.object(file, index).isPresent() ? "This index is taken." : "")
                .or(() -> Optional.of("An index is 1 to FFFF."))
                .filter(complaint -> !complaint.isEmpty())
                .orElse(null));
    this.asksKind = asksKind;
  }

  private static String firstFree(DeviceFile file, int from) {
    return IntStream.rangeClosed(from, 0xFFFF)
        .filter(index -> Entries.object(file, index).isEmpty())
        .mapToObj(index -> String.format("%04X", index))
        .findFirst()
        .orElse("");
  }

  private static Optional<Integer> parse(String text) {
    return ValueText.count("0x" + text.strip().replaceFirst("(?i)^0x", ""), 0xFFFF)
        .filter(index -> index > 0);
  }

  @Override
  protected Control createDialogArea(Composite parent) {
    Composite area = (Composite) super.createDialogArea(parent);
    if (asksKind) {
      Combo kind = new Combo(area, SWT.READ_ONLY);
      kind.setItems("Variable", "Array", "Record");
      kind.select(0);
      kind.moveBelow(getText());
      kind.addListener(SWT.Selection, event -> objectType = Entries.VAR + kind.getSelectionIndex());
    }
    return area;
  }

  int index() {
    return parse(getValue()).orElseThrow();
  }

  int objectType() {
    return objectType;
  }
}
