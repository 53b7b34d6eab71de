package org.canbench.lang.model;

import java.util.List;
import org.canbench.lang.ast.Assignment;
import org.canbench.lang.ast.Call;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.ast.LayoutDecl;
import org.canbench.lang.ast.ObjectAccess;
import org.canbench.lang.ast.Receive;
import org.canbench.lang.ast.Sampling;
import org.canbench.lang.ast.SignalDecl;
import org.eclipse.xtext.EcoreUtil2;

/** Finds assignments such as {@code object 0x6200:1 = bitOr(object 0x6200:1, line)}. */
public final class Updates {
  private static final Memo<Assignment, Boolean> UPDATES = new Memo<>(Updates::examine, false);

  private Updates() {}

  /**
   * Whether the new value comes from the object's old one, and from nothing else that takes time.
   * Another task must not write between that read and the write.
   */
  public static boolean changesItsObject(Assignment assignment) {
    return assignment.getTarget() instanceof ObjectAccess && UPDATES.get(assignment);
  }

  private static boolean examine(Assignment assignment) {
    String target = Syntax.textOf(assignment.getTarget()).strip();
    List<Expression> reads =
        EcoreUtil2.getAllContentsOfType(assignment, Expression.class).stream()
            .filter(part -> part != assignment.getTarget() && takesTime(part))
            .toList();
    return !reads.isEmpty()
        && reads.stream().allMatch(read -> Syntax.textOf(read).strip().equals(target));
  }

  private static boolean takesTime(Expression part) {
    return part instanceof ObjectAccess
        || part instanceof Receive
        || part instanceof Sampling
        || part instanceof Call call && Functions.of(call).isEmpty()
        || Syntax.named(part)
            .filter(named -> named instanceof SignalDecl || named instanceof LayoutDecl)
            .isPresent();
  }
}
