<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.eclipse.core.contenttype.contentTypes">
    <content-type id="org.canbench.ui.bench.file" name="Canbench bench" base-type="org.canbench.ui.lang.source"
        file-extensions="bench" priority="high"/>
  </extension>
  <extension point="org.eclipse.ui.editors">
    <editor id="org.canbench.ui.bench.editor" name="Bench Editor" icon="icons/bench.svg" default="true"
        class="org.canbench.ui.bench.editor.BenchEditor" contributorClass="org.canbench.ui.bench.editor.BenchEditorActions">
      <contentTypeBinding contentTypeId="org.canbench.ui.bench.file"/>
    </editor>
    <editor id="org.canbench.ui.bench.watchOpener" name="Watch View" icon="icons/watch.svg" default="true"
        extensions="watch" launcher="org.canbench.ui.bench.live.ListOpener"/>
    <editor id="org.canbench.ui.bench.transmitOpener" name="Transmit View" icon="icons/transmit.svg" default="true"
        extensions="transmit" launcher="org.canbench.ui.bench.live.ListOpener"/>
  </extension>
  <extension point="org.eclipse.ui.views">
    <view id="org.canbench.ui.bench.network" name="Network" icon="icons/network.svg" class="org.canbench.ui.bench.live.NetworkView"/>
    <view id="org.canbench.ui.bench.device" name="Live Device" icon="icons/device.svg" class="org.canbench.ui.bench.live.DeviceView"/>
    <view id="org.canbench.ui.bench.watchList" name="Watch" icon="icons/watch.svg" class="org.canbench.ui.bench.live.WatchView"/>
    <view id="org.canbench.ui.bench.transmitList" name="Transmit" icon="icons/transmit.svg" class="org.canbench.ui.bench.live.TransmitView"/>
    <view id="org.canbench.ui.bench.drive" name="Drive" icon="icons/drive.svg" class="org.canbench.ui.bench.live.DriveView"/>
  </extension>
  <extension point="org.eclipse.ui.commands">
    <category id="org.canbench.ui.bench.commands" name="Bus"/>
    <command id="org.canbench.ui.bench.connect" name="Connect…" categoryId="org.canbench.ui.bench.commands"
        defaultHandler="org.canbench.ui.bench.live.BusHandler"/>
    <command id="org.canbench.ui.bench.disconnect" name="Disconnect" categoryId="org.canbench.ui.bench.commands"
        defaultHandler="org.canbench.ui.bench.live.BusHandler"/>
    <command id="org.canbench.ui.bench.reconnect" name="Reconnect" categoryId="org.canbench.ui.bench.commands"
        description="Mend a broken connection, and keep its trace" defaultHandler="org.canbench.ui.bench.live.BusHandler"/>
    <command id="org.canbench.ui.bench.stopAll" name="Stop All" categoryId="org.canbench.ui.bench.commands"
        description="End every transmission and run" defaultHandler="org.canbench.ui.bench.live.BusHandler"/>
    <command id="org.canbench.ui.bench.watches" name="Watch List" categoryId="org.canbench.ui.bench.commands"
        defaultHandler="org.canbench.ui.bench.live.BusHandler"/>
    <command id="org.canbench.ui.bench.transmit" name="Transmit List" categoryId="org.canbench.ui.bench.commands"
        defaultHandler="org.canbench.ui.bench.live.BusHandler"/>
    <command id="org.canbench.ui.bench.drivePanel" name="Drive Panel" categoryId="org.canbench.ui.bench.commands"
        defaultHandler="org.canbench.ui.bench.live.BusHandler"/>
    <command id="org.canbench.ui.bench.scan" name="Scan" categoryId="org.canbench.ui.bench.commands"
        defaultHandler="org.canbench.ui.bench.live.BusHandler"/>
    <command id="org.canbench.ui.bench.lss" name="Assign Node IDs…" categoryId="org.canbench.ui.bench.commands"
        defaultHandler="org.canbench.ui.bench.live.BusHandler"/>
    <command id="org.canbench.ui.bench.apply" name="Apply Configuration…" categoryId="org.canbench.ui.bench.commands"
        defaultHandler="org.canbench.ui.bench.live.BusHandler"/>
  </extension>
  <extension point="org.eclipse.ui.bindings">
    <key commandId="org.canbench.ui.bench.stopAll" sequence="F12" schemeId="org.canbench.keys"
        contextId="org.eclipse.ui.contexts.dialogAndWindow"/>
    <!-- In a window, the platform's own F12 would otherwise come first. -->
    <key commandId="org.canbench.ui.bench.stopAll" sequence="F12" schemeId="org.canbench.keys"/>
  </extension>
  <extension point="org.eclipse.ui.menus">
    <menuContribution locationURI="menu:org.canbench.bus?after=start">
      <command commandId="org.canbench.ui.bench.connect" mnemonic="C"/>
      <command commandId="org.canbench.ui.bench.disconnect" mnemonic="D"/>
      <command commandId="org.canbench.ui.bench.reconnect" mnemonic="R"/>
      <command commandId="org.canbench.ui.bench.stopAll" icon="icons/stop-all.svg" mnemonic="o"/>
      <separator name="lists" visible="true"/>
      <command commandId="org.canbench.ui.bench.watches" icon="icons/watch.svg" mnemonic="W"/>
      <command commandId="org.canbench.ui.bench.transmit" icon="icons/transmit.svg" mnemonic="T"/>
      <command commandId="org.canbench.ui.bench.drivePanel" icon="icons/drive.svg" mnemonic="P"/>
      <separator name="commissioning" visible="true"/>
      <command commandId="org.canbench.ui.bench.scan" mnemonic="S"/>
      <command commandId="org.canbench.ui.bench.lss" mnemonic="N"/>
      <command commandId="org.canbench.ui.bench.apply" mnemonic="A"/>
    </menuContribution>
    <menuContribution locationURI="toolbar:org.eclipse.ui.main.toolbar">
      <toolbar id="org.canbench.ui.bench.toolbar">
        <command commandId="org.canbench.ui.bench.connect" icon="icons/connect.svg" mode="FORCE_TEXT"/>
        <command commandId="org.canbench.ui.bench.stopAll" icon="icons/stop-all.svg" mode="FORCE_TEXT"/>
        <control id="org.canbench.ui.bench.connection" class="org.canbench.ui.bench.live.ConnectControl"/>
      </toolbar>
    </menuContribution>
  </extension>
</plugin>
