package org.canbench.ui.trace;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.canbench.ui.ReadOnlyEditor;
import org.eclipse.nebula.widgets.nattable.NatTable;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.FileDialog;
import org.eclipse.ui.IEditorInput;
import org.eclipse.ui.IEditorSite;
import org.eclipse.ui.IURIEditorInput;
import org.eclipse.ui.PartInitException;

/** Shows a trace file. It never changes the file. */
public final class TraceEditor extends ReadOnlyEditor {
  public static final String ID = "org.canbench.ui.trace.editor";

  private Path file;
  private TraceLoader loader;
  private TracePane pane;
  private List<Path> descriptions = List.of();

  @Override
  public void init(IEditorSite site, IEditorInput input) throws PartInitException {
    if (!(input instanceof IURIEditorInput located) || located.getURI() == null) {
      throw new PartInitException(input.getName() + " is no file on this computer.");
    }
    setSite(site);
    setInput(input);
    setPartName(input.getName());
    file = Path.of(located.getURI());
    load();
  }

  private void load() {
    Optional.ofNullable(loader).ifPresent(TraceLoader::discard);
    loader = new TraceLoader(file, descriptions);
    loader.schedule();
  }

  @Override
  public void createPartControl(Composite parent) {
    pane = new TracePane(parent, () -> loader.content, false);
    pane.addButton("Decode With…", this::chooseDescriptions);
    pane.addButton("Reload", this::load);
  }

  private void chooseDescriptions() {
    FileDialog dialog = new FileDialog(getSite().getShell(), SWT.OPEN | SWT.MULTI);
    dialog.setText("Choose a Bench, DBC Files, or Both");
    dialog.setFilterExtensions(new String[] {"*.bench;*.dbc;*.DBC"});
    dialog.setFilterPath(String.valueOf(file.getParent()));
    if (dialog.open() != null) {
      descriptions =
          Stream.of(dialog.getFileNames()).map(Path.of(dialog.getFilterPath())::resolve).toList();
      load();
    }
  }

  /** All trace editors share their action bars. */
  @Override
  public void setFocus() {
    pane.contribute(getEditorSite().getActionBars());
    pane.table().setFocus();
  }

  @Override
  public <T> T getAdapter(Class<T> type) {
    return type == NatTable.class ? type.cast(pane.table()) : super.getAdapter(type);
  }

  @Override
  public void dispose() {
    loader.discard();
    super.dispose();
  }
}
