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
  </extension>
  <extension point="org.eclipse.core.resources.markers" id="org.canbench.ui.lang.problem" name="Canbench Problem">
    <super type="org.eclipse.core.resources.problemmarker"/>
    <super type="org.eclipse.core.resources.textmarker"/>
  </extension>
</plugin>
