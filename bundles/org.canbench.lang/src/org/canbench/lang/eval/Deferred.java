package org.canbench.lang.eval;

import org.canbench.device.formula.Input;
import org.canbench.lang.ast.Expression;

/** What only a running sequence can give: a variable, a node's member, a call or a frame. */
public record Deferred(Expression expression) implements Input {}
