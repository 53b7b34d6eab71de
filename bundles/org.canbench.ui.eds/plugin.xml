<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.eclipse.core.contenttype.contentTypes">
    <content-type id="org.canbench.ui.eds.deviceFile" name="CANopen device file"
        base-type="org.eclipse.core.runtime.text" file-extensions="eds,dcf,xdd,xdc" priority="high"
        describer="org.canbench.ui.EncodingDescriber"/>
  </extension>
  <extension point="org.eclipse.ui.editors">
    <editor id="org.canbench.ui.eds.editor" name="Device File Editor" icon="icons/eds.svg" default="true"
        class="org.canbench.ui.eds.DeviceFileEditor" contributorClass="org.canbench.ui.eds.EditMenu">
      <contentTypeBinding contentTypeId="org.canbench.ui.eds.deviceFile"/>
    </editor>
  </extension>
  <extension point="org.eclipse.core.resources.markers" id="org.canbench.ui.eds.finding" name="Device File Problem">
    <super type="org.eclipse.core.resources.problemmarker"/>
    <super type="org.eclipse.core.resources.textmarker"/>
  </extension>
  <extension point="org.eclipse.ui.ide.markerResolution">
    <markerResolutionGenerator markerType="org.canbench.ui.eds.finding" class="org.canbench.ui.eds.FindingMarkers"/>
  </extension>
  <extension point="org.eclipse.ui.newWizards">
    <category id="org.canbench" name="Canbench"/>
    <wizard id="org.canbench.ui.eds.newEds" name="EDS" category="org.canbench" icon="icons/eds.svg"
        class="org.canbench.ui.eds.NewEdsWizard">
      <description>An electronic data sheet with the mandatory objects.</description>
    </wizard>
  </extension>
</plugin>
