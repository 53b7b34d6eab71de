package org.canbench.lang.scoping;

import com.google.inject.Inject;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.canbench.lang.ast.AstPackage;
import org.canbench.lang.ast.Member;
import org.canbench.lang.ast.Reference;
import org.canbench.lang.model.Devices;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.model.Type;
import org.canbench.lang.model.Types;
import org.canbench.model.Spelling;
import org.eclipse.emf.ecore.EClass;
import org.eclipse.xtext.diagnostics.Diagnostic;
import org.eclipse.xtext.diagnostics.DiagnosticMessage;
import org.eclipse.xtext.diagnostics.Severity;
import org.eclipse.xtext.linking.ILinkingDiagnosticMessageProvider;
import org.eclipse.xtext.scoping.IScopeProvider;

/** Says which name is unknown, and which was perhaps meant. */
public class UnknownNameMessages implements ILinkingDiagnosticMessageProvider {
  private static final Map<EClass, String> KINDS =
      Map.of(
          AstPackage.Literals.DEVICE_DECL,
          "device",
          AstPackage.Literals.BUS_DECL,
          "bus",
          AstPackage.Literals.PLACEMENT,
          "node or part",
          AstPackage.Literals.PORT,
          "input or output",
          AstPackage.Literals.SETTING,
          "simulator setting",
          AstPackage.Literals.CONVERSION,
          "format or enumeration",
          AstPackage.Literals.FRAME_DECL,
          "frame");

  @Inject private IScopeProvider scopes;

  @Override
  public DiagnosticMessage getUnresolvedProxyMessage(ILinkingDiagnosticContext context) {
    String name = context.getLinkText();
    String message =
        "unknown "
            + KINDS.getOrDefault(context.getReference().getEReferenceType(), "name")
            + " '"
            + name
            + "'";
    if (context.getContext() instanceof Member member) {
      if (isFaulty(Types.of(member.getReceiver()))) {
        return null;
      }
      message = Syntax.textOf(member.getReceiver()) + " has no '" + name + "'";
    }
    List<String> known = new ArrayList<>();
    scopes
        .getScope(context.getContext(), context.getReference())
        .getAllElements()
        .forEach(element -> known.add(element.getName().toString()));
    String hint = Spelling.hint(name, known);
    if (hint.isEmpty() && !(context.getContext() instanceof Reference) && !known.isEmpty()) {
      hint =
          "; there are: "
              + String.join(", ", known.subList(0, Math.min(known.size(), 12)))
              + (known.size() > 12 ? " and more" : "");
    }
    return new DiagnosticMessage(message + hint, Severity.ERROR, Diagnostic.LINKING_DIAGNOSTIC);
  }

  /** The fault before the dot has its own message. */
  private static boolean isFaulty(Type receiver) {
    return receiver == Type.Simple.UNKNOWN
        || receiver instanceof Type.OfNode node && Devices.isUnresolved(node.node());
  }
}
