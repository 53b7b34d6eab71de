<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.eclipse.core.contenttype.contentTypes">
    <content-type id="org.canbench.ui.lang.source" name="Canbench sequence, bench or device"
        base-type="org.eclipse.core.runtime.text" file-extensions="seq,device" priority="high"
        describer="org.canbench.ui.EncodingDescriber"/>
  </extension>
  <extension point="org.eclipse.ui.editors">
    <editor id="org.canbench.ui.lang.editor" name="Canbench Editor" icon="icons/source.svg" default="true"
        class="org.eclipse.ui.internal.genericeditor.ExtensionBasedTextEditor"
        contributorClass="org.eclipse.ui.editors.text.TextEditorActionContributor">
      <contentTypeBinding contentTypeId="org.canbench.ui.lang.source"/>
    </editor>
  </extension>
  <extension point="org.eclipse.ui.editors.documentProviders">
    <provider id="org.canbench.ui.lang.provider" extensions="seq,bench,device" class="org.canbench.ui.SafeDocumentProvider"/>
  </extension>
  <extension point="org.eclipse.ui.genericeditor.icons">
    <icon contentType="org.canbench.ui.lang.source" icon="icons/source.svg"/>
  </extension>
  <extension point="org.eclipse.ui.genericeditor.presentationReconcilers">
    <presentationReconciler contentType="org.canbench.ui.lang.source" class="org.canbench.ui.lang.SyntaxColouring"/>
  </extension>
  <extension point="org.eclipse.ui.genericeditor.reconcilers">
    <reconciler contentType="org.canbench.ui.lang.source" class="org.canbench.ui.lang.LiveValidation"/>
    <reconciler contentType="org.canbench.ui.lang.source" class="org.canbench.ui.lang.ProposalKeys"/>
  </extension>
  <extension point="org.eclipse.core.resources.markers" id="org.canbench.ui.lang.problem" name="Canbench Problem">
    <super type="org.eclipse.core.resources.problemmarker"/>
    <super type="org.eclipse.core.resources.textmarker"/>
  </extension>
  <extension point="org.eclipse.ui.genericeditor.contentAssistProcessors">
    <contentAssistProcessor contentType="org.canbench.ui.lang.source" class="org.canbench.ui.lang.Proposals"/>
  </extension>
  <extension point="org.eclipse.ui.genericeditor.autoEditStrategies">
    <autoEditStrategy contentType="org.canbench.ui.lang.source" class="org.canbench.ui.lang.Indentation"/>
  </extension>
  <extension point="org.eclipse.ui.genericeditor.hoverProviders">
    <hoverProvider contentType="org.canbench.ui.lang.source" class="org.canbench.ui.lang.Hovers"/>
  </extension>
  <extension point="org.eclipse.ui.genericeditor.foldingReconcilers">
    <foldingReconciler contentType="org.canbench.ui.lang.source" class="org.canbench.ui.lang.Folding"/>
  </extension>
  <extension point="org.eclipse.ui.workbench.texteditor.hyperlinkDetectors">
    <hyperlinkDetector id="org.canbench.ui.lang.links" name="Canbench definitions" activate="true"
        targetId="org.eclipse.ui.genericeditor.GenericEditor" class="org.canbench.ui.lang.Links"/>
  </extension>
  <extension point="org.eclipse.ui.ide.markerResolution">
    <markerResolutionGenerator markerType="org.canbench.ui.lang.problem" class="org.canbench.ui.lang.QuickFixes"/>
  </extension>
  <extension point="org.eclipse.core.runtime.adapters">
    <factory adaptableType="org.eclipse.ui.texteditor.ITextEditor" class="org.canbench.ui.lang.Outline$Factory">
      <adapter type="org.eclipse.ui.views.contentoutline.IContentOutlinePage"/>
    </factory>
  </extension>
  <extension point="org.eclipse.ui.commands">
    <command id="org.canbench.ui.lang.definition" name="Go to Definition" defaultHandler="org.canbench.ui.lang.SourceHandler"/>
    <command id="org.canbench.ui.lang.references" name="Find References" defaultHandler="org.canbench.ui.lang.SourceHandler"/>
    <command id="org.canbench.ui.lang.rename" name="Rename…" defaultHandler="org.canbench.ui.lang.SourceHandler"/>
    <command id="org.canbench.ui.lang.comment" name="Toggle Comment" defaultHandler="org.canbench.ui.lang.SourceHandler"/>
    <command id="org.canbench.ui.lang.format" name="Format" defaultHandler="org.canbench.ui.lang.SourceHandler"/>
  </extension>
  <extension point="org.eclipse.ui.bindings">
    <key commandId="org.canbench.ui.lang.definition" sequence="F3" schemeId="org.canbench.keys"
        contextId="org.eclipse.ui.genericeditor.genericEditorContext"/>
    <key commandId="org.canbench.ui.lang.references" sequence="M1+M2+G" schemeId="org.canbench.keys"
        contextId="org.eclipse.ui.genericeditor.genericEditorContext"/>
    <key commandId="org.canbench.ui.lang.rename" sequence="M2+M3+R" schemeId="org.canbench.keys"
        contextId="org.eclipse.ui.genericeditor.genericEditorContext"/>
    <key commandId="org.canbench.ui.lang.comment" sequence="M1+/" schemeId="org.canbench.keys"
        contextId="org.eclipse.ui.genericeditor.genericEditorContext"/>
    <key commandId="org.canbench.ui.lang.format" sequence="M1+M2+F" schemeId="org.canbench.keys"
        contextId="org.eclipse.ui.genericeditor.genericEditorContext"/>
  </extension>
  <extension point="org.eclipse.ui.menus">
    <menuContribution locationURI="menu:edit?after=additions">
      <command commandId="org.canbench.ui.lang.definition"/>
      <command commandId="org.canbench.ui.lang.references"/>
      <command commandId="org.canbench.ui.lang.rename"/>
      <command commandId="org.canbench.ui.lang.comment"/>
      <command commandId="org.canbench.ui.lang.format"/>
    </menuContribution>
    <menuContribution locationURI="popup:org.canbench.ui.lang.editor.EditorContext?after=group.edit">
      <command commandId="org.canbench.ui.lang.definition"/>
      <command commandId="org.canbench.ui.lang.references"/>
      <command commandId="org.canbench.ui.lang.rename"/>
      <command commandId="org.canbench.ui.lang.comment"/>
      <command commandId="org.canbench.ui.lang.format"/>
    </menuContribution>
  </extension>
</plugin>
