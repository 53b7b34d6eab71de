package org.canbench.app.manual;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.canbench.model.file.FileErrors;
import org.canbench.ui.Navigation;
import org.canbench.ui.Shared;
import org.eclipse.core.commands.AbstractHandler;
import org.eclipse.core.commands.ExecutionEvent;
import org.eclipse.core.runtime.ICoreRunnable;
import org.eclipse.core.runtime.Platform;
import org.eclipse.core.runtime.jobs.Job;
import org.eclipse.jface.dialogs.MessageDialog;
import org.eclipse.swt.widgets.Display;
import org.osgi.framework.FrameworkUtil;

/** F1: opens the page about what is in front in the web browser. */
public final class ManualHandler extends AbstractHandler {
  @Override
  public Void execute(ExecutionEvent event) {
    String topic =
        Topics.of(
            Optional.ofNullable(Display.getCurrent().getActiveShell()),
            Navigation.page().getWorkbenchWindow());
    Job.createSystem("Opening the manual", (ICoreRunnable) monitor -> open(topic)).schedule();
    return null;
  }

  private static synchronized void open(String topic) {
    Path sources = Path.of(System.getProperty("canbench.home", ""), "docs");
    Path target =
        Platform.getStateLocation(FrameworkUtil.getBundle(ManualHandler.class))
            .toPath()
            .resolve("manual");
    try {
      Path page = new HtmlManual(sources, target).write(topic);
      Shared.later(() -> Navigation.browse(page, "manual"));
    } catch (IOException e) {
      String problem = "Cannot open the manual in " + sources + ": " + FileErrors.reason(e);
      Shared.later(() -> MessageDialog.openError(null, "Manual", problem));
    }
  }
}
