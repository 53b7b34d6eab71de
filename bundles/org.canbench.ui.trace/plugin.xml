<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.eclipse.ui.views">
    <view id="org.canbench.ui.trace.view" name="Bus Trace" icon="icons/trace.svg" class="org.canbench.ui.trace.TraceView"/>
  </extension>
  <extension point="org.eclipse.core.contenttype.contentTypes">
    <content-type id="org.canbench.ui.trace.file" name="Bus trace" priority="high"
        file-extensions="log,txt,csv,gz,cap,candump,dump" describer="org.canbench.ui.trace.TraceDescriber"/>
  </extension>
  <extension point="org.eclipse.ui.editors">
    <editor id="org.canbench.ui.trace.editor" name="Trace Viewer" icon="icons/trace.svg" default="true"
        extensions="asc,blf,mf4,mdf,trc,pcap,pcapng" class="org.canbench.ui.trace.TraceEditor">
      <contentTypeBinding contentTypeId="org.canbench.ui.trace.file"/>
    </editor>
  </extension>
</plugin>
