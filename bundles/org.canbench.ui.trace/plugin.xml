<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.eclipse.ui.views">
    <view id="org.canbench.ui.trace.view" name="Bus Trace" icon="icons/trace.svg" class="org.canbench.ui.trace.TraceView"/>
  </extension>
</plugin>
