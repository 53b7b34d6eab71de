<?xml version="1.0" encoding="UTF-8"?>
<scr:component xmlns:scr="http://www.osgi.org/xmlns/scr/v1.1.0" name="org.canbench.transport.adapters.GsUsbAdapter">
  <implementation class="org.canbench.transport.adapters.GsUsbAdapter"/>
  <service><provide interface="org.canbench.transport.live.Adapter"/></service>
</scr:component>
