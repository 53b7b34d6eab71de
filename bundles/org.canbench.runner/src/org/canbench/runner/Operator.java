package org.canbench.runner;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;

/** The person at the bench, who answers a sequence's questions. */
@FunctionalInterface
public interface Operator {
  /** For a run that nobody watches. */
  Operator ABSENT = question -> CompletableFuture.completedFuture(Optional.empty());

  /** {@code objection} says what is wrong with an answer, or gives empty text. */
  record Question(String name, String text, boolean yesOrNo, UnaryOperator<String> objection) {}

  /** Must not block. No answer ends the test; the run cancels the future once it needs none. */
  CompletableFuture<Optional<String>> ask(Question question);
}
