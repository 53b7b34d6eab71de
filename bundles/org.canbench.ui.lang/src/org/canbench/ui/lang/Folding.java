package org.canbench.ui.lang;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.canbench.lang.model.Regions;
import org.eclipse.core.runtime.IProgressMonitor;
import org.eclipse.jface.text.IDocument;
import org.eclipse.jface.text.IRegion;
import org.eclipse.jface.text.ITextViewer;
import org.eclipse.jface.text.Position;
import org.eclipse.jface.text.reconciler.DirtyRegion;
import org.eclipse.jface.text.reconciler.IReconcilingStrategy;
import org.eclipse.jface.text.reconciler.IReconcilingStrategyExtension;
import org.eclipse.jface.text.reconciler.MonoReconciler;
import org.eclipse.jface.text.source.Annotation;
import org.eclipse.jface.text.source.projection.ProjectionAnnotation;
import org.eclipse.jface.text.source.projection.ProjectionAnnotationModel;
import org.eclipse.jface.text.source.projection.ProjectionViewer;

/** Keeps the foldable stretches in step with the text, and those that have not moved folded. */
public final class Folding extends MonoReconciler {
  private final Strategy strategy;

  public Folding() {
    this(new Strategy());
  }

  private Folding(Strategy strategy) {
    super(strategy, false);
    this.strategy = strategy;
  }

  @Override
  public void install(ITextViewer viewer) {
    strategy.viewer =
        viewer instanceof ProjectionViewer projection ? Optional.of(projection) : Optional.empty();
    super.install(viewer);
  }

  private static final class Strategy
      implements IReconcilingStrategy, IReconcilingStrategyExtension {
    private volatile Optional<ProjectionViewer> viewer = Optional.empty();
    private IDocument document;

    @Override
    public void setDocument(IDocument edited) {
      document = edited;
    }

    @Override
    public void initialReconcile() {
      Drafts.ask(
              document,
              (services, draft) ->
                  services.folds(draft).stream()
                      .map(fold -> wholeLines(draft.text(), fold))
                      .collect(Collectors.toCollection(HashSet::new)))
          .ifPresent(
              wanted ->
                  viewer
                      .map(ProjectionViewer::getProjectionAnnotationModel)
                      .ifPresent(model -> update(model, wanted)));
    }

    private static Position wholeLines(String text, Regions.Region fold) {
      int start = text.lastIndexOf('\n', fold.start()) + 1;
      return new Position(
          start,
          (text.indexOf('\n', fold.end()) < 0 ? text.length() : text.indexOf('\n', fold.end()) + 1)
              - start);
    }

    private static void update(ProjectionAnnotationModel model, Set<Position> wanted) {
      List<Annotation> gone = new ArrayList<>();
      model
          .getAnnotationIterator()
          .forEachRemaining(
              fold -> {
                if (!wanted.remove(model.getPosition(fold))) {
                  gone.add(fold);
                }
              });
      model.modifyAnnotations(
          gone.toArray(Annotation[]::new),
          wanted.stream()
              .collect(
                  Collectors.toMap(position -> new ProjectionAnnotation(), position -> position)),
          new Annotation[0]);
    }

    @Override
    public void reconcile(DirtyRegion dirty, IRegion part) {
      initialReconcile();
    }

    @Override
    public void reconcile(IRegion partition) {
      initialReconcile();
    }

    @Override
    public void setProgressMonitor(IProgressMonitor monitor) {
      // One parse is too short to cancel.
    }
  }
}
