package org.canbench.lang;

import com.google.inject.Binder;
import com.google.inject.name.Names;
import org.canbench.lang.parsing.SourceResource;
import org.canbench.lang.parsing.SyntaxMessages;
import org.canbench.lang.parsing.TextConverter;
import org.canbench.lang.scoping.UnknownNameMessages;
import org.eclipse.xtext.conversion.IValueConverterService;
import org.eclipse.xtext.formatting.INodeModelFormatter;
import org.eclipse.xtext.linking.ILinkingDiagnosticMessageProvider;
import org.eclipse.xtext.parser.antlr.ISyntaxErrorMessageProvider;
import org.eclipse.xtext.resource.XtextResource;
import org.eclipse.xtext.serializer.ISerializer;
import org.eclipse.xtext.serializer.sequencer.ISemanticSequencer;
import org.eclipse.xtext.serializer.sequencer.ISyntacticSequencer;
import org.eclipse.xtext.validation.CompositeEValidator;

/** Where the language departs from Xtext's defaults. */
@SuppressWarnings("restriction") // It names two of Xtext's internal types, to leave them unbound.
public class CanbenchRuntimeModule extends AbstractCanbenchRuntimeModule {
  @Override
  public Class<? extends XtextResource> bindXtextResource() {
    return SourceResource.class;
  }

  @Override
  public Class<? extends IValueConverterService> bindIValueConverterService() {
    return TextConverter.class;
  }

  @Override
  public Class<? extends ISerializer> bindISerializer() {
    return NoSerializer.class;
  }

  /** This and the next three are only for the serializer. Null leaves them unbound. */
  @Override
  public Class<? extends ISemanticSequencer> bindISemanticSequencer() {
    return null;
  }

  @Override
  public Class<? extends ISyntacticSequencer> bindISyntacticSequencer() {
    return null;
  }

  @Override
  public Class<? extends INodeModelFormatter> bindINodeModelFormatter() {
    return null;
  }

  @Override
  public void configureGenericSemanticSequencer(Binder binder) {}

  /** EMF's own rules hold for whatever the parser has built. */
  public void configureEObjectValidator(Binder binder) {
    binder
        .bindConstant()
        .annotatedWith(Names.named(CompositeEValidator.USE_EOBJECT_VALIDATOR))
        .to(false);
  }

  public Class<? extends ISyntaxErrorMessageProvider> bindISyntaxErrorMessageProvider() {
    return SyntaxMessages.class;
  }

  public Class<? extends ILinkingDiagnosticMessageProvider>
      bindILinkingDiagnosticMessageProvider() {
    return UnknownNameMessages.class;
  }
}
