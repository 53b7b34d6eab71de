package org.canbench.lang;

import java.io.Writer;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.xtext.resource.SaveOptions;
import org.eclipse.xtext.serializer.ISerializer;
import org.eclipse.xtext.util.ReplaceRegion;

/**
 * Canbench changes sources only as text. Xtext's serializer would still be set up for each
 * resource, which takes a good part of the language's start.
 */
final class NoSerializer implements ISerializer {
  @Override
  public String serialize(EObject object) {
    throw refusal();
  }

  @Override
  public String serialize(EObject object, SaveOptions options) {
    throw refusal();
  }

  @Override
  public void serialize(EObject object, Writer writer, SaveOptions options) {
    throw refusal();
  }

  @Override
  public ReplaceRegion serializeReplacement(EObject object, SaveOptions options) {
    throw refusal();
  }

  private static UnsupportedOperationException refusal() {
    return new UnsupportedOperationException("sources are changed only as text");
  }
}
