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
      <property name="windowImages" value="icons/small.svg,icons/canbench.svg"/>
      <property name="cssTheme" value="org.eclipse.e4.ui.css.theme.e4_default"/>
      <property name="applicationCSSResources" value="platform:/plugin/org.eclipse.ui.themes/images/"/>
      <property name="preferenceCustomization" value="defaults.ini"/>
    </product>
  </extension>
  <extension point="org.eclipse.ui.commands">
    <command id="org.canbench.app.open" name="Open File…" defaultHandler="org.canbench.app.OpenFileHandler"/>
    <command id="org.canbench.app.welcome" name="Welcome" defaultHandler="org.canbench.app.Welcome$Handler"/>
    <command id="org.canbench.app.manual" name="Manual" defaultHandler="org.canbench.app.manual.ManualHandler"/>
  </extension>
  <extension point="org.eclipse.ui.bindings">
    <key commandId="org.canbench.app.open" sequence="M1+O" schemeId="org.canbench.keys"/>
    <key commandId="org.canbench.app.manual" sequence="F1" schemeId="org.canbench.keys"
        contextId="org.eclipse.ui.contexts.dialogAndWindow"/>
    <key commandId="org.eclipse.ui.file.exit" sequence="M1+Q" schemeId="org.canbench.keys"/>
  </extension>
  <extension point="org.eclipse.ui.menus">
    <menuContribution locationURI="menu:file?after=start">
      <command commandId="org.canbench.app.open"/>
    </menuContribution>
    <menuContribution locationURI="menu:help?after=start">
      <command commandId="org.canbench.app.welcome"/>
      <command commandId="org.canbench.app.manual"/>
    </menuContribution>
  </extension>
  <extension point="org.eclipse.ui.perspectives">
    <perspective id="org.canbench.app.perspective" name="Canbench" class="org.canbench.app.Perspective"/>
  </extension>
  <extension point="org.eclipse.ui.editors">
    <editor id="org.canbench.app.welcome" name="Welcome" icon="icons/small.svg" class="org.canbench.app.Welcome"/>
  </extension>
  <extension point="org.eclipse.ui.newWizards">
    <wizard id="org.canbench.app.newProject" name="Project" category="org.canbench" project="true" class="org.canbench.app.NewProjectWizard"
        icon="icons/small.svg">
      <description>A folder with a bench and a first test.</description>
    </wizard>
    <wizard id="org.canbench.app.newBench" name="Bench" category="org.canbench" class="org.canbench.app.NewBenchWizard"
        icon="platform:/plugin/org.canbench.ui.bench/icons/bench.svg">
      <description>Buses and the devices on them.</description>
    </wizard>
    <wizard id="org.canbench.app.newDevice" name="Device Description" category="org.canbench" class="org.canbench.app.NewDeviceWizard"
        icon="platform:/plugin/org.canbench.ui.bench/icons/device.svg">
      <description>Names, units and a safe state for a device.</description>
    </wizard>
    <wizard id="org.canbench.app.newSequence" name="Sequence" category="org.canbench" class="org.canbench.app.NewSequenceWizard"
        icon="platform:/plugin/org.canbench.ui.lang/icons/source.svg">
      <description>Tests to run on a bench.</description>
    </wizard>
  </extension>
  <!-- The IDE's bundles bring much that has no use here. An activity that is never enabled hides it. -->
  <extension point="org.eclipse.ui.activities">
    <activity id="org.canbench.app.leftovers" name="Parts of the IDE">
      <enabledWhen><systemTest property="canbench.showIde" value="true"/></enabledWhen>
    </activity>
    <activityPatternBinding activityId="org.canbench.app.leftovers"
        pattern="org\.eclipse\.(team|compare|ltk|help|equinox)\b.*"/>
    <activityPatternBinding activityId="org.canbench.app.leftovers"
        pattern="org\.eclipse\.ui\.editors/org\.eclipse\.ui\.edit\.text\.(goto|backward|forward|toggleBlock|toggleShow|toggleWord|showSelected|actionSet\.(annotationN|n)avigation).*"/>
    <activityPatternBinding activityId="org.canbench.app.leftovers"
        pattern="org\.eclipse\.ui\.editors/.*(Spelling|QuickDiff|quickdiff|LinkedMode|Hyperlink|Accessibility|Annotations|Bookmark|Task|Untitled|untitled).*"/>
    <activityPatternBinding activityId="org.canbench.app.leftovers"
        pattern="org\.eclipse\.ui\.ide/.*(Task|Bookmark|Build|LinkedResources|FileStates|Perspective|Startup|Natures|UriScheme|projectReferences|project\.reference|resourceFilters|AllMarkers|wizards\.new\.project|wizards\.(import|export)\.Preferences|ResourceNavigator).*"/>
    <activityPatternBinding activityId="org.canbench.app.leftovers"
        pattern="org\.eclipse\.ui\.navigator\.resources/.*(WorkingSet|Nested|nested|GoInto|Goto).*"/>
    <activityPatternBinding activityId="org.canbench.app.leftovers"
        pattern="org\.eclipse\.debug\.ui/.*(MemoryView|RegisterView|ModuleView|ExpressionView|launchGroups|GroupLaunch|StringVariable|ViewManagement|PerspectivePreference|LaunchDelegates|LaunchConfigurationsPreference|DebugPerspective|[iI]mport|[eE]xport).*"/>
    <activityPatternBinding activityId="org.canbench.app.leftovers"
        pattern="org\.eclipse\.debug\.ui/.*\.actions\.(ToggleStepFilters|DropToFrame|RunToLine|Step.*|toolbar\..*|Terminate|Suspend|Resume)"/>
    <activityPatternBinding activityId="org.canbench.app.leftovers"
        pattern="org\.eclipse\.debug\.core/.*GroupLaunch.*"/>
    <activityPatternBinding activityId="org.canbench.app.leftovers"
        pattern="org\.eclipse\.ui/.*(Globalization|ContentTypes).*"/>
    <activityPatternBinding activityId="org.canbench.app.leftovers"
        pattern="org\.eclipse\.ui\.genericeditor/.*([cC]omment|findReferences|gotoMatching).*"/>
  </extension>
</plugin>
