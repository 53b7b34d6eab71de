package org.canbench.lang.model;

import java.util.Optional;
import java.util.stream.StreamSupport;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.EStructuralFeature;
import org.eclipse.xtext.Keyword;
import org.eclipse.xtext.nodemodel.INode;
import org.eclipse.xtext.nodemodel.util.NodeModelUtils;

/** Where the parts of a syntax tree lie in their text. */
public final class Regions {
  /** From one offset up to another. */
  public record Region(int start, int end) {}

  private Regions() {}

  public static String sourceOf(EObject node) {
    return NodeModelUtils.getNode(node).getRootNode().getText();
  }

  public static Region of(EObject node) {
    return regionOf(NodeModelUtils.findActualNodeFor(node));
  }

  public static Optional<Region> of(EObject node, EStructuralFeature feature) {
    return NodeModelUtils.findNodesForFeature(node, feature).stream()
        .findFirst()
        .map(Regions::regionOf);
  }

  /** The keyword must be one of the node's own rule. */
  public static Region ofKeyword(EObject node, String word) {
    return StreamSupport.stream(NodeModelUtils.getNode(node).getChildren().spliterator(), false)
        .filter(
            child ->
                child.getGrammarElement() instanceof Keyword keyword
                    && keyword.getValue().equals(word))
        .findFirst()
        .map(Regions::regionOf)
        .orElseThrow();
  }

  /** The first line end from the offset on that lies in no comment; or the end of the text. */
  public static int endOfLine(EObject node, int offset) {
    INode root = NodeModelUtils.getNode(node).getRootNode();
    return StreamSupport.stream(root.getLeafNodes().spliterator(), false)
        .filter(leaf -> leaf.getOffset() >= offset && leaf.getText().matches("\\R"))
        .mapToInt(INode::getOffset)
        .findFirst()
        .orElse(root.getTotalLength());
  }

  private static Region regionOf(INode node) {
    return new Region(node.getOffset(), node.getEndOffset());
  }
}
