package org.canbench.ui.trace;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.canbench.model.file.FileErrors;
import org.canbench.trace.format.write.TraceWriter;
import org.canbench.ui.Shared;
import org.eclipse.core.runtime.jobs.Job;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.FileDialog;
import org.eclipse.swt.widgets.Shell;

/** Saves the rows of a filter as a trace file. */
final class TraceExport {
  private static final List<String> EXTENSIONS =
      List.of("log", "asc", "blf", "trc", "pcapng", "csv");

  private TraceExport() {}

  static void ask(Shell shell, TraceRows rows, Consumer<String> onEnd) {
    FileDialog dialog = new FileDialog(shell, SWT.SAVE);
    dialog.setText("Export Frames");
    dialog.setOverwrite(true);
    dialog.setFilterExtensions(
        EXTENSIONS.stream().map(extension -> "*." + extension).toArray(String[]::new));
    dialog.setFilterNames(
        new String[] {
          "candump log (.log)",
          "Vector ASC (.asc)",
          "Vector BLF (.blf)",
          "PEAK trace (.trc)",
          "Wireshark (.pcapng)",
          "python-can CSV (.csv)"
        });
    Optional.ofNullable(dialog.open())
        .map(Path::of)
        .ifPresent(
            chosen -> {
              Path named =
                  chosen.resolveSibling(
                      chosen.getFileName()
                          + "."
                          + EXTENSIONS.get(Math.max(0, dialog.getFilterIndex())));
              // The dialog has asked only about the name as it was typed.
              start(
                  chosen.getFileName().toString().contains(".") || Files.exists(named)
                      ? chosen
                      : named,
                  rows,
                  onEnd);
            });
  }

  private static void start(Path file, TraceRows rows, Consumer<String> onEnd) {
    Job.create(
            "Exporting " + file.getFileName(),
            monitor -> {
              try {
                List<String> lost =
                    TraceWriter.save(
                        file,
                        writer ->
                            rows.selection.writeTo(
                                writer, rows.content.origin(), monitor::isCanceled));
                Shared.refresh(file.getParent());
                onEnd.accept(
                    "Exported to "
                        + file
                        + (lost.isEmpty() ? "" : ", without " + String.join(" and ", lost)));
              } catch (IOException e) {
                onEnd.accept("Cannot write " + file + ": " + FileErrors.reason(e));
              }
            })
        .schedule();
  }
}
