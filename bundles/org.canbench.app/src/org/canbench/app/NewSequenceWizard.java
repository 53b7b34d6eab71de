package org.canbench.app;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.canbench.ui.LikelyBenches;
import org.canbench.ui.NewFileWizard;
import org.canbench.ui.Widgets;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;

/** Creates a sequence for one of the benches at hand. */
public final class NewSequenceWizard extends NewFileWizard {
  private List<Path> benches = List.of();
  private Combo choice;

  public NewSequenceWizard() {
    super("Sequence", "A sequence holds tests, and imports the bench for them.", "new-test.seq");
  }

  @Override
  protected void addOptions(Composite parent) {
    benches = LikelyBenches.around(atHand());
    choice =
        Widgets.choice(
            parent,
            SWT.READ_ONLY,
            "B&ench:",
            Stream.concat(
                    benches.stream()
                        .map(
                            bench ->
                                bench.getFileName()
                                    + "  (in "
                                    + bench.getParent().getFileName()
                                    + ")"),
                    Stream.of("None"))
                .toList(),
            320);
  }

  @Override
  protected String contentOf(Path file) {
    return Starters.sequence(file, benches.stream().skip(choice.getSelectionIndex()).findFirst());
  }
}
