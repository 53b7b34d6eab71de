package org.canbench.app.tests;

import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.eclipse.core.runtime.Platform;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Fails a test if anything has been logged since the workbench started, and closes its editors. */
final class CleanWorkbench implements AfterEachCallback {
  private static int seen;

  @Override
  public void afterEach(ExtensionContext context) throws IOException {
    Ui.page().closeAllEditors(false);
    Path file = Platform.getLogFileLocation().toPath();
    String log = Files.exists(file) ? Files.readString(file) : "";
    String news = log.substring(seen);
    seen = log.length();
    assertFalse(Pattern.compile("(?m)^!ENTRY \\S+ [24] ").matcher(news).find(), news);
  }
}
