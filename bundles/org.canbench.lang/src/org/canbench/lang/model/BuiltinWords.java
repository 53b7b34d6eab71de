package org.canbench.lang.model;

import java.util.Arrays;
import java.util.Optional;
import org.canbench.device.formula.Word;
import org.canbench.lang.ast.BenchRule;
import org.canbench.lang.ast.Body;
import org.canbench.lang.ast.Builtin;
import org.canbench.lang.ast.Constant;
import org.canbench.lang.ast.DecodeOption;
import org.canbench.lang.ast.DeviceDecl;
import org.canbench.lang.ast.EmergencyDecl;
import org.canbench.lang.ast.EncodeOption;
import org.eclipse.emf.ecore.EObject;

/** Finds the built-in words in a file. */
public final class BuiltinWords {
  private BuiltinWords() {}

  public static Optional<Word> of(EObject expression) {
    return Syntax.named(expression, Builtin.class)
        .flatMap(
            builtin ->
                Arrays.stream(Word.values())
                    .filter(word -> word.toString().equals(builtin.getName()))
                    .findFirst());
  }

  public static boolean existsAt(Word word, EObject place) {
    return switch (word) {
      case PI -> true;
      case ID, ADDRESS ->
          Syntax.around(place, DeviceDecl.class).isPresent()
              && Syntax.around(place, Constant.class).isEmpty();
      case SELF ->
          Syntax.around(place, DeviceDecl.class).isPresent()
              && Syntax.around(place, Body.class).isPresent();
      case BITRATE -> Syntax.around(place, BenchRule.class).isPresent();
      case RAW -> Syntax.around(place, DecodeOption.class).isPresent();
      case VALUE -> Syntax.around(place, EncodeOption.class).isPresent();
      case CODE, DATA -> Syntax.around(place, EmergencyDecl.class).isPresent();
    };
  }
}
