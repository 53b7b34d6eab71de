<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.eclipse.debug.core.launchConfigurationTypes">
    <launchConfigurationType id="org.canbench.ui.launch.sequence" name="Canbench Sequence" modes="run,debug"
        delegate="org.canbench.ui.launch.SequenceLauncher"/>
  </extension>
  <extension point="org.eclipse.debug.ui.launchConfigurationTypeImages">
    <launchConfigurationTypeImage id="org.canbench.ui.launch.image" configTypeID="org.canbench.ui.launch.sequence" icon="icons/run.svg"/>
  </extension>
  <extension point="org.eclipse.debug.ui.launchConfigurationTabGroups">
    <launchConfigurationTabGroup id="org.canbench.ui.launch.tabs" type="org.canbench.ui.launch.sequence"
        description="Run the tests of a sequence or of a folder." class="org.canbench.ui.launch.SequenceTabGroup"/>
  </extension>
  <extension point="org.eclipse.debug.ui.launchShortcuts">
    <shortcut id="org.canbench.ui.launch.shortcut" label="Canbench Sequence" icon="icons/run.svg" modes="run,debug"
        class="org.canbench.ui.launch.SequenceShortcut">
      <configurationType id="org.canbench.ui.launch.sequence"/>
      <contextualLaunch>
        <enablement>
          <with variable="selection">
            <count value="1"/>
            <iterate>
              <or>
                <adapt type="org.eclipse.core.resources.IContainer"/>
                <adapt type="org.eclipse.core.resources.IResource">
                  <test property="org.eclipse.core.resources.extension" value="seq"/>
                </adapt>
              </or>
            </iterate>
          </with>
        </enablement>
      </contextualLaunch>
    </shortcut>
  </extension>
  <extension point="org.eclipse.ui.commands">
    <command id="org.canbench.ui.launch.run" name="Run" description="Run the sequence"
        defaultHandler="org.canbench.ui.launch.RunHandler"/>
    <command id="org.canbench.ui.launch.configure" name="Run Configurations…"
        description="Choose the test, its parameters and the output folder" defaultHandler="org.canbench.ui.launch.RunHandler"/>
    <command id="org.canbench.ui.launch.debug" name="Debug" defaultHandler="org.canbench.ui.launch.RunHandler"/>
    <command id="org.canbench.ui.launch.runConnected" name="Run on Connection" defaultHandler="org.canbench.ui.launch.RunHandler"/>
    <command id="org.canbench.ui.launch.debugConnected" name="Debug on Connection" defaultHandler="org.canbench.ui.launch.RunHandler"/>
    <command id="org.canbench.ui.launch.runTest" name="Run Test at Cursor" defaultHandler="org.canbench.ui.launch.RunHandler"/>
    <command id="org.canbench.ui.launch.debugTest" name="Debug Test at Cursor" defaultHandler="org.canbench.ui.launch.RunHandler"/>
    <command id="org.canbench.ui.launch.operator" name="Operator's View" description="Test one unit after another"
        defaultHandler="org.canbench.ui.launch.OperatorView$Handler"/>
    <command id="org.canbench.ui.launch.stop" name="Terminate" description="End the run, through the safe state"/>
    <command id="org.canbench.ui.launch.toggle" name="Toggle Breakpoint" defaultHandler="org.canbench.ui.launch.debug.BreakpointToggle"/>
    <command id="org.canbench.ui.launch.condition" name="Conditional Breakpoint…" defaultHandler="org.canbench.ui.launch.debug.BreakpointToggle"/>
  </extension>
  <extension point="org.eclipse.ui.contexts">
    <context id="org.canbench.ui.launch.running" name="Running a Sequence"/>
  </extension>
  <extension point="org.eclipse.core.expressions.definitions">
    <definition id="org.canbench.ui.launch.running">
      <with variable="activeContexts">
        <iterate operator="or" ifEmpty="false"><equals value="org.canbench.ui.launch.running"/></iterate>
      </with>
    </definition>
  </extension>
  <extension point="org.eclipse.ui.handlers">
    <handler commandId="org.canbench.ui.launch.stop" class="org.canbench.ui.launch.StopHandler">
      <enabledWhen><reference definitionId="org.canbench.ui.launch.running"/></enabledWhen>
    </handler>
  </extension>
  <extension point="org.eclipse.ui.commandImages">
    <image commandId="org.canbench.ui.launch.debug" icon="icons/debug.svg"/>
    <image commandId="org.canbench.ui.launch.stop" icon="icons/stop.svg"/>
    <image commandId="org.canbench.ui.launch.run" icon="icons/run.svg"/>
  </extension>
  <extension point="org.eclipse.ui.bindings">
    <scheme id="org.canbench.keys" name="Canbench" parentId="org.eclipse.ui.defaultAcceleratorConfiguration"/>
    <key commandId="org.canbench.ui.launch.run" sequence="CTRL+F11" schemeId="org.canbench.keys"/>
    <key commandId="org.canbench.ui.launch.runConnected" sequence="CTRL+SHIFT+F11" schemeId="org.canbench.keys"/>
    <key commandId="org.canbench.ui.launch.debug" sequence="F11" schemeId="org.canbench.keys"/>
    <key commandId="org.canbench.ui.launch.toggle" sequence="M1+M2+B" schemeId="org.canbench.keys"/>
    <key commandId="org.eclipse.debug.ui.commands.Resume" sequence="F8" schemeId="org.canbench.keys"/>
    <key commandId="org.eclipse.debug.ui.commands.StepOver" sequence="F6" schemeId="org.canbench.keys"/>
    <key commandId="org.eclipse.debug.ui.commands.StepReturn" sequence="F7" schemeId="org.canbench.keys"/>
    <key commandId="org.canbench.ui.launch.stop" sequence="M1+F2" schemeId="org.canbench.keys"/>
  </extension>
  <extension point="org.eclipse.ui.menus">
    <menuContribution locationURI="menu:org.canbench.run?after=start">
      <command commandId="org.canbench.ui.launch.run" mnemonic="R"/>
      <command commandId="org.canbench.ui.launch.debug" mnemonic="D"/>
      <command commandId="org.canbench.ui.launch.runConnected" mnemonic="n"/>
      <command commandId="org.canbench.ui.launch.debugConnected"/>
      <command commandId="org.canbench.ui.launch.runTest"/>
      <command commandId="org.canbench.ui.launch.debugTest"/>
      <command commandId="org.canbench.ui.launch.configure" mnemonic="C"/>
      <command commandId="org.canbench.ui.launch.operator" mnemonic="p" icon="icons/operator.svg"/>
      <separator name="steps" visible="true"/>
      <command commandId="org.eclipse.debug.ui.commands.Resume"/>
      <command commandId="org.eclipse.debug.ui.commands.Suspend"/>
      <command commandId="org.canbench.ui.launch.stop"/>
      <command commandId="org.eclipse.debug.ui.commands.StepInto"/>
      <command commandId="org.eclipse.debug.ui.commands.StepOver"/>
      <command commandId="org.eclipse.debug.ui.commands.StepReturn"/>
      <separator name="breakpoints" visible="true"/>
      <command commandId="org.canbench.ui.launch.toggle"/>
      <command commandId="org.canbench.ui.launch.condition"/>
    </menuContribution>
    <menuContribution locationURI="popup:org.canbench.ui.lang.editor.EditorContext?after=additions">
      <command commandId="org.canbench.ui.launch.runTest"/>
      <command commandId="org.canbench.ui.launch.debugTest"/>
      <command commandId="org.canbench.ui.launch.toggle"/>
      <command commandId="org.canbench.ui.launch.condition"/>
    </menuContribution>
    <menuContribution locationURI="toolbar:org.eclipse.ui.main.toolbar">
      <toolbar id="org.canbench.ui.launch.toolbar">
        <command commandId="org.canbench.ui.launch.run" mode="FORCE_TEXT"/>
        <command commandId="org.canbench.ui.launch.debug" mode="FORCE_TEXT"/>
        <command commandId="org.canbench.ui.launch.stop"/>
        <command commandId="org.eclipse.debug.ui.commands.Resume">
          <visibleWhen><reference definitionId="org.canbench.ui.launch.running"/></visibleWhen>
        </command>
        <command commandId="org.eclipse.debug.ui.commands.StepInto">
          <visibleWhen><reference definitionId="org.canbench.ui.launch.running"/></visibleWhen>
        </command>
        <command commandId="org.eclipse.debug.ui.commands.StepOver">
          <visibleWhen><reference definitionId="org.canbench.ui.launch.running"/></visibleWhen>
        </command>
        <command commandId="org.eclipse.debug.ui.commands.StepReturn">
          <visibleWhen><reference definitionId="org.canbench.ui.launch.running"/></visibleWhen>
        </command>
      </toolbar>
    </menuContribution>
  </extension>
  <extension point="org.eclipse.ui.views">
    <view id="org.canbench.ui.launch.results" name="Results" icon="icons/results.svg" class="org.canbench.ui.launch.ResultsView"/>
    <view id="org.canbench.ui.launch.operator" name="Operator" icon="icons/operator.svg" class="org.canbench.ui.launch.OperatorView"/>
  </extension>
  <extension point="org.eclipse.core.resources.markers" id="org.canbench.ui.launch.breakpoint" name="Canbench Breakpoint">
    <super type="org.eclipse.debug.core.lineBreakpointMarker"/>
    <persistent value="true"/>
  </extension>
  <extension point="org.eclipse.debug.core.breakpoints">
    <breakpoint id="org.canbench.ui.launch.breakpoint" name="Canbench Breakpoints" markerType="org.canbench.ui.launch.breakpoint"
        class="org.canbench.ui.launch.debug.SequenceBreakpoint"/>
  </extension>
  <extension point="org.eclipse.debug.ui.debugModelPresentations">
    <debugModelPresentation id="org.canbench.ui.launch.debug" class="org.canbench.ui.launch.debug.SequencePresentation"/>
  </extension>
  <extension point="org.eclipse.debug.ui.debugModelContextBindings">
    <modelContextBinding debugModelId="org.canbench.ui.launch.debug" contextId="org.eclipse.debug.ui.debugging"/>
  </extension>
  <extension point="org.eclipse.core.runtime.adapters">
    <factory adaptableType="org.eclipse.ui.texteditor.ITextEditor" class="org.canbench.ui.launch.debug.BreakpointToggle">
      <adapter type="org.eclipse.debug.ui.actions.IToggleBreakpointsTarget"/>
    </factory>
    <!-- Gives files and folders their Run As menu. The platform only looks for this declaration. -->
    <factory adaptableType="org.eclipse.core.resources.IResource" class="">
      <adapter type="org.eclipse.debug.ui.actions.ILaunchable"/>
    </factory>
  </extension>
  <extension point="org.eclipse.ui.editorActions">
    <editorContribution id="org.canbench.ui.launch.ruler" targetID="org.canbench.ui.lang.editor">
      <action id="org.canbench.ui.launch.rulerToggle" actionID="RulerDoubleClick" label="Toggle Breakpoint"
          class="org.eclipse.debug.ui.actions.RulerToggleBreakpointActionDelegate"/>
    </editorContribution>
  </extension>
  <extension point="org.eclipse.ui.console.consolePatternMatchListeners">
    <consolePatternMatchListener id="org.canbench.ui.launch.links" class="org.canbench.ui.launch.ConsoleLinks" qualifier="\.(seq|bench|device|csv|html)"
        regex="[^\r\n]{1,400}?\.(?:(?:seq|bench|device|csv):\d+:\d+|html)">
      <enablement><test property="org.eclipse.ui.console.consoleTypeTest" value="org.eclipse.debug.ui.ProcessConsoleType"/></enablement>
    </consolePatternMatchListener>
  </extension>
</plugin>
