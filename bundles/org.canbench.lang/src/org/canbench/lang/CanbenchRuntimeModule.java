package org.canbench.lang;

import org.canbench.lang.parsing.SourceResource;
import org.canbench.lang.parsing.SyntaxMessages;
import org.canbench.lang.parsing.TextConverter;
import org.canbench.lang.scoping.UnknownNameMessages;
import org.eclipse.xtext.conversion.IValueConverterService;
import org.eclipse.xtext.linking.ILinkingDiagnosticMessageProvider;
import org.eclipse.xtext.parser.antlr.ISyntaxErrorMessageProvider;
import org.eclipse.xtext.resource.XtextResource;

/** Where the language departs from Xtext's defaults. */
public class CanbenchRuntimeModule extends AbstractCanbenchRuntimeModule {
  @Override
  public Class<? extends XtextResource> bindXtextResource() {
    return SourceResource.class;
  }

  @Override
  public Class<? extends IValueConverterService> bindIValueConverterService() {
    return TextConverter.class;
  }

  public Class<? extends ISyntaxErrorMessageProvider> bindISyntaxErrorMessageProvider() {
    return SyntaxMessages.class;
  }

  public Class<? extends ILinkingDiagnosticMessageProvider>
      bindILinkingDiagnosticMessageProvider() {
    return UnknownNameMessages.class;
  }
}
