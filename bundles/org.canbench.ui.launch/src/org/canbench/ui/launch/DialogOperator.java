package org.canbench.ui.launch;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.canbench.runner.Operator;
import org.canbench.ui.Shared;
import org.eclipse.jface.dialogs.Dialog;
import org.eclipse.jface.dialogs.InputDialog;
import org.eclipse.jface.dialogs.MessageDialog;
import org.eclipse.jface.window.Window;

/** Puts a sequence's questions in dialogs. Cancel ends the test. */
final class DialogOperator implements Operator {
  private static final String TITLE = "Question from the Sequence";

  @Override
  public CompletableFuture<Optional<String>> ask(Question question) {
    CompletableFuture<Optional<String>> answer = new CompletableFuture<>();
    Shared.later(
        () -> {
          String text = question.text().replace("&", "&&");
          Dialog dialog =
              question.yesOrNo()
                  ? new MessageDialog(
                      null,
                      TITLE,
                      null,
                      text,
                      MessageDialog.QUESTION,
                      2,
                      "Yes",
                      "No",
                      "End the Test")
                  : new InputDialog(
                      null,
                      TITLE,
                      text,
                      "",
                      typed ->
                          Optional.of(question.objection().apply(typed))
                              .filter(objection -> !objection.isEmpty())
                              .orElse(null));
          // A guard or Terminate may end the test meanwhile.
          answer.whenComplete((given, failure) -> Shared.later(dialog::close));
          int button = dialog.open();
          answer.complete(
              dialog instanceof InputDialog input
                  ? Optional.ofNullable(input.getValue()).filter(any -> button == Window.OK)
                  : Optional.ofNullable(Map.of(0, "yes", 1, "no").get(button)));
        });
    return answer;
  }
}
