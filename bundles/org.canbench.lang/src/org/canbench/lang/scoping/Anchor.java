package org.canbench.lang.scoping;

import org.eclipse.emf.common.notify.impl.AdapterImpl;
import org.eclipse.emf.ecore.EObject;

/** Lets a snippet, such as the condition of a breakpoint, see the names that a statement sees. */
public final class Anchor extends AdapterImpl {
  private final EObject statement;

  public Anchor(EObject statement) {
    this.statement = statement;
  }

  static EObject placeOf(EObject reference) {
    return reference.eResource().eAdapters().stream()
        .filter(Anchor.class::isInstance)
        .map(anchor -> ((Anchor) anchor).statement)
        .findFirst()
        .orElse(reference);
  }
}
