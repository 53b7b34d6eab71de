package org.canbench.ui.lang;

import java.util.List;
import java.util.Optional;
import org.canbench.lang.ide.EditorServices;
import org.canbench.lang.ide.Symbol;
import org.canbench.ui.Shared;
import org.eclipse.core.runtime.IAdapterFactory;
import org.eclipse.core.runtime.ICoreRunnable;
import org.eclipse.core.runtime.jobs.Job;
import org.eclipse.jface.text.DocumentEvent;
import org.eclipse.jface.text.IDocument;
import org.eclipse.jface.text.IDocumentListener;
import org.eclipse.jface.viewers.LabelProvider;
import org.eclipse.jface.viewers.TreeNode;
import org.eclipse.jface.viewers.TreeNodeContentProvider;
import org.eclipse.jface.viewers.TreeViewer;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.ui.part.MultiPageEditorSite;
import org.eclipse.ui.texteditor.ITextEditor;
import org.eclipse.ui.views.contentoutline.ContentOutlinePage;
import org.eclipse.ui.views.contentoutline.IContentOutlinePage;

/** The declarations of an editor's file. */
public final class Outline extends ContentOutlinePage {
  private static final int PAUSE_MILLIS = 300;

  private final ITextEditor editor;
  private final IDocument document;
  private final Job reading = Job.createSystem("Outline", (ICoreRunnable) monitor -> read());
  private final IDocumentListener listener =
      new IDocumentListener() {
        @Override
        public void documentAboutToBeChanged(DocumentEvent event) {
          // Only the result matters.
        }

        @Override
        public void documentChanged(DocumentEvent event) {
          reading.schedule(PAUSE_MILLIS);
        }
      };

  private Outline(ITextEditor editor) {
    this.editor = editor;
    document = Drafts.documentOf(editor);
  }

  /** Gives our text editors their outline. */
  public static final class Factory implements IAdapterFactory {
    @Override
    public <T> T getAdapter(Object adaptable, Class<T> type) {
      return adaptable instanceof ITextEditor editor
              && Drafts.of(Drafts.documentOf(editor)).isPresent()
          ? type.cast(new Outline(editor))
          : null;
    }

    @Override
    public Class<?>[] getAdapterList() {
      return new Class<?>[] {IContentOutlinePage.class};
    }
  }

  @Override
  public void createControl(Composite parent) {
    super.createControl(parent);
    TreeViewer tree = getTreeViewer();
    tree.setContentProvider(new TreeNodeContentProvider());
    tree.setLabelProvider(
        LabelProvider.createTextProvider(
            node ->
                symbolOf(node).name()
                    + (symbolOf(node).detail().isEmpty()
                        ? ""
                        : "  –  " + symbolOf(node).detail())));
    tree.setAutoExpandLevel(2);
    tree.addSelectionChangedListener(
        event ->
            Optional.ofNullable(event.getStructuredSelection().getFirstElement())
                .map(Outline::symbolOf)
                .ifPresent(
                    symbol -> {
                      if (editor.getSite() instanceof MultiPageEditorSite nested) {
                        nested.getMultiPageEditor().setActiveEditor(editor);
                      }
                      editor.selectAndReveal(symbol.region().start(), 0);
                    }));
    document.addDocumentListener(listener);
    reading.schedule();
  }

  private static Symbol symbolOf(Object node) {
    return (Symbol) ((TreeNode) node).getValue();
  }

  private static TreeNode[] nodesOf(List<Symbol> symbols) {
    return symbols.stream()
        .map(
            symbol -> {
              TreeNode node = new TreeNode(symbol);
              node.setChildren(nodesOf(symbol.children()));
              return node;
            })
        .toArray(TreeNode[]::new);
  }

  private void read() {
    TreeNode[] nodes = nodesOf(Drafts.ask(document, EditorServices::outline).orElse(List.of()));
    Shared.later(
        () -> {
          if (!getControl().isDisposed()) {
            getTreeViewer().setInput(nodes);
          }
        });
  }

  @Override
  public void dispose() {
    document.removeDocumentListener(listener);
    reading.cancel();
    super.dispose();
  }
}
