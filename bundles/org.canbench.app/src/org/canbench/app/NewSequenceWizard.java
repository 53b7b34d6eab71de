package org.canbench.app;

import java.nio.file.Path;
import org.canbench.ui.NewFileWizard;

/** Creates a sequence. */
public final class NewSequenceWizard extends NewFileWizard {
  public NewSequenceWizard() {
    super("Sequence", "A sequence holds tests. It imports the bench beside it.", "new-test.seq");
  }

  @Override
  protected String contentOf(Path file) {
    return Starters.sequence(file);
  }
}
