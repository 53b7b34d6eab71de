<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension id="application" point="org.eclipse.core.runtime.applications">
    <application><run class="org.canbench.app.Application"/></application>
  </extension>
  <extension id="product" point="org.eclipse.core.runtime.products">
    <product application="org.canbench.app.application" name="Canbench">
      <property name="appName" value="Canbench"/>
      <property name="aboutText" value="Canbench 0.1.0&#10;&#10;A workbench for commissioning and testing CAN and CANopen equipment."/>
      <property name="aboutImage" value="icons/canbench.svg"/>
      <property name="windowImages" value="icons/canbench.svg"/>
      <property name="cssTheme" value="org.eclipse.e4.ui.css.theme.e4_default"/>
      <property name="applicationCSSResources" value="platform:/plugin/org.eclipse.ui.themes/images/"/>
      <property name="preferenceCustomization" value="defaults.ini"/>
    </product>
  </extension>
  <extension point="org.eclipse.ui.commands">
    <command id="org.canbench.app.open" name="Open File…" defaultHandler="org.canbench.app.OpenFileHandler"/>
  </extension>
  <extension point="org.eclipse.ui.bindings">
    <key commandId="org.canbench.app.open" sequence="M1+O" schemeId="org.canbench.keys"/>
  </extension>
  <extension point="org.eclipse.ui.menus">
    <menuContribution locationURI="menu:file?after=start">
      <command commandId="org.canbench.app.open"/>
    </menuContribution>
  </extension>
  <extension point="org.eclipse.ui.perspectives">
    <perspective id="org.canbench.app.perspective" name="Canbench" class="org.canbench.app.Perspective"/>
  </extension>
</plugin>
