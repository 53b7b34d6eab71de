<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.eclipse.debug.core.launchConfigurationTypes">
    <launchConfigurationType id="org.canbench.ui.launch.sequence" name="Canbench Sequence" modes="run"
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
    <shortcut id="org.canbench.ui.launch.shortcut" label="Canbench Sequence" icon="icons/run.svg" modes="run"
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
  </extension>
  <extension point="org.eclipse.ui.commandImages">
    <image commandId="org.canbench.ui.launch.run" icon="icons/run.svg"/>
  </extension>
  <extension point="org.eclipse.ui.bindings">
    <scheme id="org.canbench.keys" name="Canbench" parentId="org.eclipse.ui.defaultAcceleratorConfiguration"/>
    <key commandId="org.canbench.ui.launch.run" sequence="CTRL+F11" schemeId="org.canbench.keys"/>
  </extension>
  <extension point="org.eclipse.ui.menus">
    <menuContribution locationURI="menu:org.canbench.run?after=start">
      <command commandId="org.canbench.ui.launch.run" mnemonic="R"/>
      <command commandId="org.canbench.ui.launch.configure" mnemonic="C"/>
    </menuContribution>
    <menuContribution locationURI="toolbar:org.eclipse.ui.main.toolbar">
      <toolbar id="org.canbench.ui.launch.toolbar">
        <command commandId="org.canbench.ui.launch.run" mode="FORCE_TEXT"/>
      </toolbar>
    </menuContribution>
  </extension>
</plugin>
