package org.canbench.lang;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.canbench.lang.ast.DeviceDecl;
import org.canbench.lang.ast.Simulator;
import org.canbench.lang.ast.SimulatorPart;
import org.canbench.lang.model.Inheritance;
import org.canbench.lang.model.Members;
import org.canbench.lang.model.Missing;
import org.canbench.lang.model.Presence;
import org.canbench.lang.model.Syntax;
import org.canbench.model.file.Problem;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.resource.Resource;
import org.eclipse.emf.ecore.resource.ResourceSet;
import org.eclipse.xtext.nodemodel.INode;
import org.eclipse.xtext.nodemodel.util.NodeModelUtils;
import org.eclipse.xtext.resource.XtextResource;

/**
 * Finds inherited code that does not fit its heir, as after a replacement with another unit. The
 * base is right by itself, so the error is shown at the heir.
 */
final class InheritedProblems {
  private static final int MOST_FOR_A_BASE = 3;

  private InheritedProblems() {}

  static List<Problem> in(ResourceSet resources, Function<Resource, Collection<Problem>> validate) {
    List<Problem> problems = new ArrayList<>();
    for (Resource copy : List.copyOf(resources.getResources())) {
      Inheritance.heirOf(copy)
          .ifPresent(
              heir -> {
                Set<EObject> kept = new HashSet<>(Members.of(heir));
                kept.addAll(Members.ofSimulator(heir, SimulatorPart.class));
                validate.apply(copy).stream()
                    .filter(Problem::isError)
                    .filter(problem -> matters(placeOf(problem, copy), kept))
                    .limit(MOST_FOR_A_BASE)
                    .forEach(problem -> problems.add(atHeir(problem, heir)));
              });
    }
    return problems;
  }

  private static EObject placeOf(Problem problem, Resource copy) {
    INode root = ((XtextResource) copy).getParseResult().getRootNode();
    Matcher lineEnds = Pattern.compile("\\r\\n?|\\n").matcher(root.getText());
    int lineStart =
        lineEnds
            .results()
            .limit(problem.location().line() - 1L)
            .mapToInt(MatchResult::end)
            .max()
            .orElse(0);
    return NodeModelUtils.findActualSemanticObjectFor(
        NodeModelUtils.findLeafNodeAtOffset(root, lineStart + problem.location().column() - 1));
  }

  /** Not in what is replaced, missing or ruled out. */
  private static boolean matters(EObject place, Set<EObject> kept) {
    EObject member = place;
    while (member != null
        && !(member.eContainer() instanceof DeviceDecl
            || member.eContainer() instanceof Simulator)) {
      member = member.eContainer();
    }
    return kept.contains(member) && Missing.of(member).isEmpty() && !Presence.rulesOut(place);
  }

  private static Problem atHeir(Problem problem, DeviceDecl heir) {
    return Problem.error(
        Syntax.locationOf(Inheritance.lineOf(heir).map(EObject.class::cast).orElse(heir)),
        "what is inherited from "
            + problem.location()
            + " does not fit this device: "
            + problem.message());
  }
}
