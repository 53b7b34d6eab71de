package org.canbench.lang.model;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.canbench.device.coding.ScpiCodec;
import org.canbench.device.coding.Storage;
import org.canbench.lang.ast.ChoiceDecl;
import org.canbench.lang.ast.DeviceDecl;
import org.canbench.lang.ast.EnumDecl;
import org.canbench.lang.ast.ScpiAccess;
import org.canbench.lang.ast.SignalDecl;
import org.canbench.lang.ast.TextLiteral;
import org.eclipse.emf.ecore.EObject;

/** Questions about the descriptions of SCPI instruments. */
public final class ScpiDevices {
  private ScpiDevices() {}

  /** Whether it says so, or builds on one that does. */
  public static boolean speaksScpi(DeviceDecl device) {
    return device.isScpi() || Inheritance.basesOf(device).stream().anyMatch(DeviceDecl::isScpi);
  }

  public static boolean isInstrument(Type type) {
    return type.description().filter(ScpiDevices::speaksScpi).isPresent();
  }

  public static Optional<ScpiAccess> accessOf(EObject signal) {
    return signal instanceof SignalDecl declared
            && declared.getSource() instanceof ScpiAccess access
        ? Optional.of(access)
        : Optional.empty();
  }

  /** How each number of a list lies in a block. Empty where the numbers are text. */
  public static Optional<Storage> itemOf(ScpiAccess access) {
    return Storage.named(access.getForm()).filter(storage -> storage.type().isNumber());
  }

  /** Empty for one that does not exist. */
  public static Optional<ScpiCodec.Form> formOf(ScpiAccess access) {
    String word = Objects.requireNonNullElse(access.getForm(), "number");
    if (access.isList()) {
      return Optional.of(ScpiCodec.Form.LIST)
          .filter(any -> word.equals("number") || itemOf(access).isPresent());
    }
    return Optional.ofNullable(
        Map.of(
                "number",
                ScpiCodec.Form.NUMBER,
                "boolean",
                ScpiCodec.Form.BOOLEAN,
                "text",
                ScpiCodec.Form.TEXT)
            .get(word));
  }

  /** Options apply to each item of a list, so for a list this is the type of an item. */
  static Type rawTypeOf(ScpiAccess access) {
    return formOf(access)
        .map(
            form ->
                switch (form) {
                  case BOOLEAN -> Type.Simple.BOOLEAN;
                  case TEXT -> Type.Simple.TEXT;
                  case NUMBER, LIST -> Type.PLAIN;
                })
        .orElse(Type.Simple.UNKNOWN);
  }

  /** The instrument's words for the choices, by their names. None where the codes are numbers. */
  public static Map<String, String> wordsOf(EnumDecl enumeration) {
    Map<String, String> words = new LinkedHashMap<>();
    for (ChoiceDecl choice : enumeration.getChoices()) {
      if (choice.getCode() instanceof TextLiteral word) {
        words.put(choice.getName(), word.getText());
      }
    }
    return words;
  }
}
