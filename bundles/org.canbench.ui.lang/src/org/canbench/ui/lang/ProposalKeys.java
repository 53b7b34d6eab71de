package org.canbench.ui.lang;

import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.core.commands.Command;
import org.eclipse.core.commands.ExecutionEvent;
import org.eclipse.core.commands.ExecutionException;
import org.eclipse.core.commands.IExecutionListener;
import org.eclipse.core.commands.NotHandledException;
import org.eclipse.jface.text.ITextViewer;
import org.eclipse.jface.text.IWidgetTokenKeeperExtension;
import org.eclipse.jface.text.contentassist.ContentAssistEvent;
import org.eclipse.jface.text.contentassist.ICompletionListener;
import org.eclipse.jface.text.contentassist.ICompletionProposal;
import org.eclipse.jface.text.reconciler.IReconciler;
import org.eclipse.jface.text.reconciler.IReconcilingStrategy;
import org.eclipse.jface.text.source.SourceViewer;
import org.eclipse.swt.SWT;
import org.eclipse.swt.custom.StyledText;
import org.eclipse.swt.widgets.Display;
import org.eclipse.swt.widgets.Event;
import org.eclipse.swt.widgets.Listener;
import org.eclipse.swt.widgets.Table;
import org.eclipse.ui.PlatformUI;
import org.eclipse.ui.commands.ICommandService;
import org.eclipse.ui.texteditor.ITextEditorActionDefinitionIds;

/**
 * Keeps a list of proposals that opened by itself from taking keys, until the user moves into it.
 * It is a reconciler only because the Generic Editor hands those its viewer.
 */
public final class ProposalKeys implements IReconciler, ICompletionListener, IExecutionListener {
  private static final String KEY = ProposalKeys.class.getName();

  private final Listener keys = this::beforeKey;
  private final Command ask =
      PlatformUI.getWorkbench()
          .getService(ICommandService.class)
          .getCommand(ITextEditorActionDefinitionIds.CONTENT_ASSIST_PROPOSALS);
  private SourceViewer viewer;
  private StyledText text;

  /** The assistant, while its last list is one that the user neither asked for nor moved into. */
  private Optional<IWidgetTokenKeeperExtension> unasked = Optional.empty();

  static boolean isUnasked(ITextViewer viewer) {
    return viewer.getTextWidget().getData(KEY) instanceof ProposalKeys keys
        && keys.unasked.isPresent();
  }

  @Override
  public void install(ITextViewer target) {
    viewer = (SourceViewer) target;
    text = viewer.getTextWidget();
    text.setData(KEY, this);
    // Only a filter sees a key before the list does.
    text.getDisplay().addFilter(SWT.KeyDown, keys);
    ask.addExecutionListener(this);
  }

  @Override
  public void uninstall() {
    Display.getCurrent().removeFilter(SWT.KeyDown, keys);
    ask.removeExecutionListener(this);
  }

  private void beforeKey(Event key) {
    if (key.widget != text) {
      return;
    }
    // The viewer gets its assistant after its reconcilers. Adding a listener again changes nothing.
    viewer.getContentAssistantFacade().addCompletionListener(this);
    if (unasked.isEmpty()) {
      return;
    }
    switch (key.keyCode) {
      case SWT.ARROW_DOWN, SWT.ARROW_UP -> {
        if ((key.stateMask & SWT.MODIFIER_MASK) == 0 && shownList().isPresent()) {
          showNoChoice();
          unasked = Optional.empty();
        } else {
          close();
        }
      }
      case SWT.CR, SWT.LF, SWT.KEYPAD_CR, SWT.TAB, SWT.HOME, SWT.END, SWT.PAGE_UP, SWT.PAGE_DOWN ->
          close();
      default -> {
        // A dot brings a list of its own only if none is open.
        if (key.character == '.') {
          close();
        }
      }
    }
  }

  /** The assistant has no public way to close its list, but gives way to a higher priority. */
  private void close() {
    unasked.ifPresent(assistant -> assistant.requestWidgetToken(viewer, Integer.MAX_VALUE));
  }

  /** While its proposals are computed, the list is open but not shown. */
  private Optional<Table> shownList() {
    return Stream.of(text.getShell().getShells())
        .filter(shell -> shell.isVisible())
        .flatMap(shell -> Stream.of(shell.getChildren()))
        .filter(Table.class::isInstance)
        .map(Table.class::cast)
        .filter(table -> table.getItemCount() > 0)
        .findFirst();
  }

  /** With no row selected, Down goes to the first one. */
  private void showNoChoice() {
    if (unasked.isPresent() && !text.isDisposed()) {
      shownList().ifPresent(Table::deselectAll);
    }
  }

  @Override
  public void assistSessionStarted(ContentAssistEvent event) {
    unasked =
        event.isAutoActivated
            ? Optional.of((IWidgetTokenKeeperExtension) event.assistant)
            : Optional.empty();
  }

  @Override
  public void assistSessionEnded(ContentAssistEvent event) {
    // After Backspace the list can open again without a new session.
  }

  @Override
  public void selectionChanged(ICompletionProposal proposal, boolean smartToggle) {
    text.getDisplay().asyncExec(this::showNoChoice);
  }

  /** Ctrl+Space starts no session of its own while a list is open. */
  @Override
  public void preExecute(String command, ExecutionEvent event) {
    close();
  }

  @Override
  public void postExecuteSuccess(String command, Object result) {
    // Only the start matters.
  }

  @Override
  public void postExecuteFailure(String command, ExecutionException failure) {
    // The same.
  }

  @Override
  public void notHandled(String command, NotHandledException failure) {
    // The same.
  }

  @Override
  public IReconcilingStrategy getReconcilingStrategy(String contentType) {
    return null;
  }
}
