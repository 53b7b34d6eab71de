package org.canbench.lang.parsing;

import com.google.inject.Singleton;
import org.eclipse.xtext.conversion.IValueConverter;
import org.eclipse.xtext.conversion.ValueConverter;
import org.eclipse.xtext.conversion.impl.AbstractDeclarativeValueConverterService;
import org.eclipse.xtext.nodemodel.INode;

/** A backslash escapes only a quote or a backslash, so that Windows paths read as typed. */
@Singleton
public class TextConverter extends AbstractDeclarativeValueConverterService {
  @ValueConverter(rule = "STRING")
  public IValueConverter<String> text() {
    return new IValueConverter<>() {
      @Override
      public String toValue(String quoted, INode node) {
        return quoted == null || quoted.length() < 2
            ? ""
            : quoted.substring(1, quoted.length() - 1).replaceAll("\\\\([\\\\\"])", "$1");
      }

      @Override
      public String toString(String text) {
        return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
      }
    };
  }
}
