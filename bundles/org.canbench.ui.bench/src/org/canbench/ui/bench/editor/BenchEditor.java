package org.canbench.ui.bench.editor;

import java.io.IOException;
import java.util.stream.Stream;
import org.canbench.model.file.FileErrors;
import org.canbench.ui.Shared;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.resources.IMarker;
import org.eclipse.core.resources.IResource;
import org.eclipse.core.resources.IResourceChangeEvent;
import org.eclipse.core.resources.IResourceChangeListener;
import org.eclipse.core.resources.IResourceDelta;
import org.eclipse.core.resources.ResourcesPlugin;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.core.runtime.IProgressMonitor;
import org.eclipse.core.runtime.Platform;
import org.eclipse.jface.dialogs.MessageDialog;
import org.eclipse.jface.text.DocumentEvent;
import org.eclipse.jface.text.IDocument;
import org.eclipse.jface.text.IDocumentListener;
import org.eclipse.ui.IActionBars;
import org.eclipse.ui.IEditorInput;
import org.eclipse.ui.IEditorSite;
import org.eclipse.ui.IFileEditorInput;
import org.eclipse.ui.IWorkbenchPage;
import org.eclipse.ui.PartInitException;
import org.eclipse.ui.PlatformUI;
import org.eclipse.ui.ide.IDE;
import org.eclipse.ui.ide.IGotoMarker;
import org.eclipse.ui.operations.UndoRedoActionGroup;
import org.eclipse.ui.part.MultiPageEditorPart;
import org.eclipse.ui.texteditor.ITextEditor;

/** A bench as a picture and table, as its PDOs, and as text. All three share one history. */
public final class BenchEditor extends MultiPageEditorPart implements IGotoMarker {
  private static final String SOURCE_EDITOR = "org.canbench.ui.lang.editor";

  private final IResourceChangeListener diskWatcher = this::noticeChange;
  private ITextEditor source;
  private BenchModel model;
  private UndoRedoActionGroup history;

  @Override
  public void init(IEditorSite site, IEditorInput input) throws PartInitException {
    if (!(input instanceof IFileEditorInput)) {
      throw new PartInitException("Open the bench with File > Open File.");
    }
    super.init(site, input);
    setPartName(input.getName());
  }

  private IFile file() {
    return ((IFileEditorInput) getEditorInput()).getFile();
  }

  @Override
  protected void createPages() {
    try {
      // The Generic Editor's class is internal to the platform, but its extension is ours.
      source =
          (ITextEditor)
              Stream.of(
                      Platform.getExtensionRegistry()
                          .getConfigurationElementsFor("org.eclipse.ui.editors"))
                  .filter(editor -> SOURCE_EDITOR.equals(editor.getAttribute("id")))
                  .findFirst()
                  .orElseThrow()
                  .createExecutableExtension("class");
      setPageText(addPage(source, getEditorInput()), "Source");
    } catch (CoreException e) {
      throw new IllegalStateException("cannot open the source of the bench", e);
    }
    IDocument document = source.getDocumentProvider().getDocument(getEditorInput());
    model = new BenchModel(file().getLocation().toPath(), document);
    document.addDocumentListener(
        new IDocumentListener() {
          @Override
          public void documentAboutToBeChanged(DocumentEvent event) {
            // Only the result matters.
          }

          @Override
          public void documentChanged(DocumentEvent event) {
            model.invalidate();
          }
        });
    model.observe(() -> firePropertyChange(PROP_DIRTY));
    source.addPropertyListener(
        (editor, property) -> {
          if (property == PROP_INPUT) {
            reopen();
          }
        });
    addPage(0, new BenchPage(getContainer(), model).control());
    setPageText(0, "Bench");
    addPage(1, new PdoPage(getContainer(), model).control());
    setPageText(1, "PDOs");
    setActivePage(0);
    history = new UndoRedoActionGroup(getSite(), model.undoContext(), true);
    history.fillActionBars(getEditorSite().getActionBars());
    ResourcesPlugin.getWorkspace()
        .addResourceChangeListener(diskWatcher, IResourceChangeEvent.POST_CHANGE);
  }

  /** The file has been renamed or moved, and paths in it mean something else now. */
  private void reopen() {
    IEditorInput moved = source.getEditorInput();
    IWorkbenchPage page = getSite().getPage();
    getContainer()
        .getDisplay()
        .asyncExec(
            () -> {
              try {
                if (!moved.equals(getEditorInput())
                    && page.openEditor(moved, getSite().getId()) != null) {
                  page.closeEditor(this, model.isDirty());
                }
              } catch (PartInitException e) {
                Shared.logError("Cannot follow the bench to its new place", e);
              }
            });
  }

  private void noticeChange(IResourceChangeEvent event) {
    if (changesContent(event.getDelta())) {
      PlatformUI.getWorkbench()
          .getDisplay()
          .asyncExec(
              () -> {
                if (!getContainer().isDisposed()) {
                  model.invalidate();
                }
              });
    }
  }

  private static boolean changesContent(IResourceDelta delta) {
    return delta.getResource() instanceof IFile
        ? delta.getKind() != IResourceDelta.CHANGED
            || (delta.getFlags() & IResourceDelta.CONTENT) != 0
        : Stream.of(delta.getAffectedChildren()).anyMatch(BenchEditor::changesContent);
  }

  void fillActionBars(IActionBars bars) {
    if (history != null) {
      history.fillActionBars(bars);
    }
  }

  @Override
  public boolean isDirty() {
    return super.isDirty() || model != null && model.isDirty();
  }

  @Override
  public void doSave(IProgressMonitor monitor) {
    try {
      if (!model.save(
          changed ->
              MessageDialog.openQuestion(
                  getSite().getShell(),
                  "Save",
                  changed.getFileName() + " has been changed elsewhere. Overwrite it?"))) {
        monitor.setCanceled(true);
        return;
      }
      source.doSave(monitor);
      file().getProject().refreshLocal(IResource.DEPTH_INFINITE, null);
    } catch (IOException | CoreException e) {
      monitor.setCanceled(true);
      MessageDialog.openError(
          getSite().getShell(),
          "Save",
          "Cannot save: "
              + (e instanceof IOException failure ? FileErrors.reason(failure) : e.getMessage()));
    }
  }

  @Override
  public boolean isSaveAsAllowed() {
    return true;
  }

  @Override
  public void doSaveAs() {
    source.doSaveAs();
  }

  @Override
  public void gotoMarker(IMarker marker) {
    setActiveEditor(source);
    IDE.gotoMarker(source, marker);
  }

  @Override
  public <T> T getAdapter(Class<T> type) {
    return type == IGotoMarker.class
        ? type.cast(this)
        : type == ITextEditor.class ? type.cast(source) : super.getAdapter(type);
  }

  @Override
  public void dispose() {
    ResourcesPlugin.getWorkspace().removeResourceChangeListener(diskWatcher);
    if (history != null) {
      model.dispose();
      history.dispose();
    }
    super.dispose();
  }
}
