package org.canbench.ui.lang;

import java.util.List;
import java.util.Locale;
import org.canbench.lang.ide.Completion;
import org.canbench.lang.ide.Edit;
import org.eclipse.jface.text.DocumentEvent;
import org.eclipse.jface.text.IDocument;
import org.eclipse.jface.text.ITextViewer;
import org.eclipse.jface.text.contentassist.ICompletionProposal;
import org.eclipse.jface.text.contentassist.ICompletionProposalExtension2;
import org.eclipse.jface.text.contentassist.IContentAssistProcessor;
import org.eclipse.jface.text.contentassist.IContextInformation;
import org.eclipse.jface.text.contentassist.IContextInformationValidator;
import org.eclipse.swt.graphics.Image;
import org.eclipse.swt.graphics.Point;
import org.eclipse.swt.widgets.Display;

/** Completion in the editor. */
public final class Proposals implements IContentAssistProcessor {
  @Override
  public ICompletionProposal[] computeCompletionProposals(ITextViewer viewer, int offset) {
    List<Completion.Proposal> proposals =
        Drafts.ask(
                viewer.getDocument(),
                (services, draft) ->
                    services.complete(draft, Math.min(offset, draft.text().length())))
            .orElse(List.of());
    String text = viewer.getDocument().get();
    boolean invited = Completion.isInvited(text, Math.min(offset, text.length()));
    // This runs in the background, and the list would not heed what has been typed meanwhile.
    return Display.getDefault()
        .syncCall(
            () ->
                proposals.stream()
                    .filter(
                        any ->
                            viewer.getTextWidget() != null
                                && (invited || !ProposalKeys.isUnasked(viewer)))
                    .map(proposal -> new Offer(proposal, offset))
                    .filter(
                        offer ->
                            offer.validate(viewer.getDocument(), viewer.getSelectedRange().x, null))
                    .toArray(ICompletionProposal[]::new));
  }

  @Override
  public char[] getCompletionProposalAutoActivationCharacters() {
    return new char[] {'.'};
  }

  @Override
  public IContextInformation[] computeContextInformation(ITextViewer viewer, int offset) {
    return new IContextInformation[0];
  }

  @Override
  public char[] getContextInformationAutoActivationCharacters() {
    return new char[0];
  }

  @Override
  public String getErrorMessage() {
    return null;
  }

  @Override
  public IContextInformationValidator getContextInformationValidator() {
    return null;
  }

  /** Stays in the list while what is typed still fits it. */
  private record Offer(Completion.Proposal proposal, int askedAt)
      implements ICompletionProposal, ICompletionProposalExtension2 {
    @Override
    public boolean validate(IDocument document, int offset, DocumentEvent event) {
      int start = proposal.edit().offset();
      String typed =
          offset < start || offset > document.getLength()
              ? "\n"
              : document.get().substring(start, offset).toLowerCase(Locale.ROOT);
      String label = proposal.label().toLowerCase(Locale.ROOT);
      return proposal.kind() == Completion.Kind.OBJECT
          ? getDisplayString().toLowerCase(Locale.ROOT).contains(typed.replace("\"", ""))
          : label.startsWith(typed);
    }

    @Override
    public void apply(ITextViewer viewer, char trigger, int stateMask, int offset) {
      Edit edit = proposal.edit();
      Drafts.apply(
          List.of(new Edit(edit.offset(), edit.length() + offset - askedAt, edit.text())),
          viewer.getDocument());
    }

    @Override
    public void apply(IDocument document) {
      Drafts.apply(List.of(proposal.edit()), document);
    }

    @Override
    public Point getSelection(IDocument document) {
      return new Point(proposal.edit().offset() + proposal.edit().text().length(), 0);
    }

    @Override
    public String getDisplayString() {
      return proposal.label() + (proposal.detail().isEmpty() ? "" : "  –  " + proposal.detail());
    }

    @Override
    public String getAdditionalProposalInfo() {
      return null;
    }

    @Override
    public Image getImage() {
      return null;
    }

    @Override
    public IContextInformation getContextInformation() {
      return null;
    }

    @Override
    public void selected(ITextViewer viewer, boolean smartToggle) {
      // Nothing shows in the text until it is applied.
    }

    @Override
    public void unselected(ITextViewer viewer) {
      // The same.
    }
  }
}
