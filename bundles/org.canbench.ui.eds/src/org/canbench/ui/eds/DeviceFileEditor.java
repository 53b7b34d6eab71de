package org.canbench.ui.eds;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.canbench.model.Keys;
import org.canbench.model.od.Entry;
import org.canbench.model.od.Keyed;
import org.canbench.model.od.Section;
import org.canbench.ui.Shared;
import org.eclipse.core.filebuffers.ITextFileBuffer;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.resources.IMarker;
import org.eclipse.core.runtime.IProgressMonitor;
import org.eclipse.jface.action.IAction;
import org.eclipse.jface.text.IDocument;
import org.eclipse.nebula.widgets.nattable.NatTable;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Display;
import org.eclipse.swt.widgets.Listener;
import org.eclipse.ui.PartInitException;
import org.eclipse.ui.ide.IGotoMarker;
import org.eclipse.ui.part.MultiPageEditorPart;
import org.eclipse.ui.texteditor.ITextEditorActionConstants;

/** Edits an EDS, DCF, XDD or XDC as a form, as a dictionary and as text. */
public final class DeviceFileEditor extends MultiPageEditorPart implements IGotoMarker {
  public static final String ID = "org.canbench.ui.eds.editor";

  private static final int DEVICE = 0;
  private static final int DICTIONARY = 1;
  private static final int SOURCE = 2;

  private final HistoryAction undo = new HistoryAction(true);
  private final HistoryAction redo = new HistoryAction(false);
  private final SourcePage source = new SourcePage(undo, redo);
  private EditingSession session;
  private DevicePage device;
  private DictionaryPage dictionary;
  private String savedText;
  private boolean wasTyping;

  @Override
  protected void createPages() {
    setPartName(getEditorInput().getName());
    try {
      setPageText(addPage(source, getEditorInput()), "Source");
    } catch (PartInitException e) {
      throw new IllegalStateException(e.getMessage(), e);
    }
    savedText = source.document().get();
    session = new EditingSession(Path.of(getEditorInput().getName()), source.document());
    device = new DevicePage(getContainer(), session);
    dictionary = new DictionaryPage(getContainer(), session);
    addPage(DEVICE, device.control());
    setPageText(DEVICE, "Device");
    addPage(DICTIONARY, dictionary.control());
    setPageText(DICTIONARY, "Dictionary");
    setActivePage(session.obstacle().isPresent() ? SOURCE : DICTIONARY);
    undo.follow(session);
    redo.follow(session);
    session.observe(this::changed);
    watchTyping();
    if (source.buffer() != null) {
      new DiskWatcher(getContainer(), source.buffer()).run();
    }
  }

  /** Text in an open cell or field is unsaved too, or Save and Close would pass it over. */
  private void watchTyping() {
    Display display = getContainer().getDisplay();
    Listener watcher = event -> Shared.later(this::noteTyping);
    for (int kind : List.of(SWT.Modify, SWT.FocusIn, SWT.DefaultSelection)) {
      display.addFilter(kind, watcher);
      getContainer().addDisposeListener(event -> display.removeFilter(kind, watcher));
    }
  }

  private boolean isTyping() {
    return dictionary != null
        && !dictionary.control().isDisposed()
        && (dictionary.isTyping() || device.isTyping());
  }

  private void noteTyping() {
    if (wasTyping != isTyping()) {
      wasTyping = !wasTyping;
      firePropertyChange(PROP_DIRTY);
    }
  }

  @Override
  public boolean isDirty() {
    return super.isDirty() || isTyping();
  }

  @Override
  public void setFocus() {
    if (getActivePage() == DICTIONARY && dictionary.isTyping()) {
      dictionary.table().getActiveCellEditor().getEditorControl().setFocus();
    } else {
      super.setFocus();
    }
  }

  private void changed() {
    file().ifPresent(file -> FindingMarkers.show(file, session.findings()));
    ITextFileBuffer buffer = source.buffer();
    if (buffer != null && !buffer.isDirty()) {
      savedText = source.document().get();
    } else if (buffer != null
        && buffer.isSynchronized()
        && source.document().get().equals(savedText)) {
      buffer.setDirty(false);
    }
  }

  private Optional<IFile> file() {
    return Optional.ofNullable(getEditorInput().getAdapter(IFile.class)).filter(IFile::exists);
  }

  @Override
  protected void pageChange(int page) {
    if (dictionary != null) {
      finishTyping();
    }
    super.pageChange(page);
  }

  private void finishTyping() {
    device.commit();
    dictionary.commit();
    session.takeTypedText();
  }

  @Override
  public void doSave(IProgressMonitor monitor) {
    finishTyping();
    source.doSave(monitor);
    changed();
    noteTyping();
    if (isTyping()) {
      // The cell was refused, so the editor must stay open.
      monitor.setCanceled(true);
      setActivePage(DICTIONARY);
      setFocus();
    }
  }

  @Override
  public boolean isSaveAsAllowed() {
    return false;
  }

  @Override
  public void doSaveAs() {
    throw new UnsupportedOperationException("Save As is not offered");
  }

  @Override
  public void gotoMarker(IMarker marker) {
    finishTyping();
    String key = marker.getAttribute(FindingMarkers.KEY, "");
    Keyed owner =
        Keys.find(session.file(), marker.getAttribute(FindingMarkers.HEADING, "")).orElse(null);
    source.showLine(marker.getAttribute(IMarker.LINE_NUMBER, 1));
    if (owner instanceof Entry entry) {
      setActivePage(DICTIONARY);
      dictionary.reveal(entry, key);
    } else if (owner instanceof Section section && device.shows(section.getName(), key)) {
      setActivePage(DEVICE);
      device.focus(section.getName(), key);
    } else {
      setActivePage(SOURCE);
    }
  }

  /** Applies the fix of the finding with this text, if it is still there. */
  void fix(String findingText) {
    finishTyping();
    session.findings().stream()
        .filter(finding -> finding.text().equals(findingText))
        .flatMap(finding -> finding.fix().stream())
        .findFirst()
        .ifPresent(fix -> session.edit(fix.label(), fix.action()));
  }

  /** The action behind an item of the Edit menu, on the page in front. */
  IAction action(String id) {
    if (id.equals(ITextEditorActionConstants.UNDO) || id.equals(ITextEditorActionConstants.REDO)) {
      return id.equals(ITextEditorActionConstants.UNDO) ? undo : redo;
    }
    return getActivePage() == SOURCE ? source.getAction(id) : null;
  }

  @Override
  public <T> T getAdapter(Class<T> type) {
    if (type == NatTable.class && dictionary != null) {
      return type.cast(dictionary.table());
    }
    return type == IDocument.class
        ? type.cast(source.document())
        : type == IGotoMarker.class ? type.cast(this) : super.getAdapter(type);
  }

  @Override
  public void dispose() {
    if (session != null) {
      session.dispose();
      file().ifPresent(file -> FindingMarkers.show(file, List.of()));
    }
    super.dispose();
  }
}
