package org.canbench.app;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.eclipse.core.runtime.Platform;
import org.eclipse.equinox.app.IApplication;
import org.eclipse.equinox.app.IApplicationContext;
import org.eclipse.jface.dialogs.MessageDialog;
import org.eclipse.swt.SWTError;
import org.eclipse.swt.widgets.Display;
import org.eclipse.ui.PlatformUI;

/** Starts the workbench. */
public final class Application implements IApplication {
  private static final String OPEN = "-open";

  @Override
  public Integer start(IApplicationContext context) throws IOException {
    LogBridge.install();
    Display display;
    try {
      display = PlatformUI.createDisplay();
    } catch (SWTError | LinkageError e) {
      System.err.println(
          "The workbench cannot open a window. It needs a display that it may use, and on Linux GTK"
              + " 3 (libgtk-3-0).");
      System.setProperty(IApplicationContext.EXIT_DATA_PROPERTY, "");
      return 2;
    }
    try {
      if (!Platform.getInstanceLocation().lock()) {
        String message =
            "Canbench is already open on the workspace "
                + Platform.getInstanceLocation().getURL().getPath()
                + ".";
        System.err.println(message);
        MessageDialog.openError(null, "Canbench", message);
        return EXIT_OK;
      }
      List<String> arguments = List.of(Platform.getApplicationArgs());
      Optional<Path> toOpen =
          arguments.stream()
              .dropWhile(argument -> !argument.equals(OPEN))
              .skip(1)
              .findFirst()
              .map(Path::of);
      PlatformUI.createAndRunWorkbench(display, new Advisor(toOpen));
      return EXIT_OK;
    } finally {
      display.dispose();
    }
  }

  @Override
  public void stop() {
    if (PlatformUI.isWorkbenchRunning()) {
      PlatformUI.getWorkbench().getDisplay().syncExec(() -> PlatformUI.getWorkbench().close());
    }
  }
}
