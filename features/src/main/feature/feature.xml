<?xml version="1.0" encoding="UTF-8"?>
<!-- The kar holds the bundles that are named here, and no others. Deploying it installs each feature
     that is not marked manual. -->
<features name="ferrule-${project.version}" xmlns="http://karaf.apache.org/xmlns/features/v1.6.0">

  <feature name="ferrule" version="${project.version}" description="Ferrule with every driver and server">
    <feature>ferrule-bacnet-ptp</feature>
    <feature>ferrule-cm4</feature>
    <feature>ferrule-ppi</feature>
    <feature>ferrule-modbus-master</feature>
    <feature>ferrule-modbus-slave</feature>
    <feature>ferrule-modbus-bridge</feature>
    <feature>ferrule-ppi-slave</feature>
    <feature>ferrule-bacnet-server</feature>
    <feature>ferrule-convert</feature>
    <feature>ferrule-shell</feature>
    <feature>ferrule-console</feature>
  </feature>

  <feature name="ferrule-core" version="${project.version}" install="manual"
           description="Ports, points and configuration">
    <feature>eventadmin</feature>
    <!-- Karaf's download lacks the bundles of its scr feature. One that is installed already is used. -->
    <bundle dependency="true" start-level="30">mvn:org.osgi/org.osgi.util.function/1.2.0</bundle>
    <bundle dependency="true" start-level="30">mvn:org.osgi/org.osgi.util.promise/1.3.0</bundle>
    <bundle dependency="true" start-level="30">mvn:org.osgi/org.osgi.service.component/1.5.1</bundle>
    <bundle dependency="true" start-level="30">mvn:org.apache.felix/org.apache.felix.scr/2.2.6</bundle>
    <bundle>mvn:com.fazecast/jSerialComm/${jserialcomm.version}</bundle>
    <bundle>mvn:de.siegmar/fastcsv/${fastcsv.version}</bundle>
    <bundle>mvn:io.ferrule/ferrule-api/${project.version}</bundle>
    <bundle>mvn:io.ferrule/ferrule-mapping/${project.version}</bundle>
    <bundle>mvn:io.ferrule/ferrule-polling/${project.version}</bundle>
    <bundle>mvn:io.ferrule/ferrule-transport/${project.version}</bundle>
    <bundle>mvn:io.ferrule/ferrule-points/${project.version}</bundle>
    <bundle>mvn:io.ferrule/ferrule-config/${project.version}</bundle>
    <bundle>mvn:io.ferrule/ferrule-updater/${project.version}</bundle>
  </feature>

  <feature name="ferrule-bacnet-ptp" version="${project.version}" install="manual"
           description="Driver for BACnet devices on a point-to-point link">
    <feature>ferrule-core</feature>
    <bundle>mvn:io.ferrule/ferrule-bacnet/${project.version}</bundle>
    <bundle>mvn:io.ferrule/ferrule-bacnet-ptp/${project.version}</bundle>
  </feature>

  <feature name="ferrule-cm4" version="${project.version}" install="manual"
           description="Driver for CM4 gas monitors">
    <feature>ferrule-core</feature>
    <bundle>mvn:io.ferrule/ferrule-cm4/${project.version}</bundle>
  </feature>

  <feature name="ferrule-ppi" version="${project.version}" install="manual"
           description="Driver for Siemens S7-200 PLCs">
    <feature>ferrule-core</feature>
    <bundle>mvn:io.ferrule/ferrule-s7/${project.version}</bundle>
    <bundle>mvn:io.ferrule/ferrule-ppi/${project.version}</bundle>
  </feature>

  <feature name="ferrule-modbus-master" version="${project.version}" install="manual"
           description="Driver for Modbus RTU, ASCII and TCP devices">
    <feature>ferrule-core</feature>
    <bundle>mvn:io.ferrule/ferrule-modbus/${project.version}</bundle>
    <bundle>mvn:io.ferrule/ferrule-modbus-master/${project.version}</bundle>
  </feature>

  <feature name="ferrule-modbus-slave" version="${project.version}" install="manual"
           description="Serves points as a Modbus slave">
    <feature>ferrule-core</feature>
    <bundle>mvn:io.ferrule/ferrule-modbus/${project.version}</bundle>
    <bundle>mvn:io.ferrule/ferrule-modbus-slave/${project.version}</bundle>
  </feature>

  <feature name="ferrule-modbus-bridge" version="${project.version}" install="manual"
           description="Passes Modbus TCP requests through to a field port">
    <feature>ferrule-core</feature>
    <bundle>mvn:io.ferrule/ferrule-modbus/${project.version}</bundle>
    <bundle>mvn:io.ferrule/ferrule-modbus-bridge/${project.version}</bundle>
  </feature>

  <feature name="ferrule-ppi-slave" version="${project.version}" install="manual"
           description="Serves points as an S7-200 station">
    <feature>ferrule-core</feature>
    <bundle>mvn:io.ferrule/ferrule-s7/${project.version}</bundle>
    <bundle>mvn:io.ferrule/ferrule-ppi-slave/${project.version}</bundle>
  </feature>

  <feature name="ferrule-bacnet-server" version="${project.version}" install="manual"
           description="Serves points as BACnet objects">
    <feature>ferrule-core</feature>
    <bundle>mvn:io.ferrule/ferrule-bacnet/${project.version}</bundle>
    <bundle>mvn:io.ferrule/ferrule-bacnet-server/${project.version}</bundle>
  </feature>

  <feature name="ferrule-convert" version="${project.version}" install="manual"
           description="Modbus tables from templates and makers' sheets, for the console">
    <feature>ferrule-core</feature>
    <bundle>mvn:io.ferrule/ferrule-modbus/${project.version}</bundle>
    <bundle>mvn:io.ferrule/ferrule-convert/${project.version}</bundle>
  </feature>

  <feature name="ferrule-shell" version="${project.version}" install="manual"
           description="The ferrule: commands">
    <feature>ferrule-core</feature>
    <feature>shell</feature>
    <!-- Karaf lets everyone run a command that its ACL does not name, so the last line names them all. -->
    <config name="org.apache.karaf.command.acl.ferrule">
      # The roles that may run each ferrule: command.
      status = viewer, operator, manager, admin
      check = viewer, operator, manager, admin
      points = viewer, operator, manager, admin
      read = viewer, operator, manager, admin
      trace = viewer, operator, manager, admin
      write = operator, manager, admin
      release = operator, manager, admin
      discover = operator, manager, admin
      # With no more than a port's name, port only shows.
      port[/.[A-Za-z0-9_.-]*./] = viewer, operator, manager, admin
      port = admin
      # Every other command, also one that a later release adds.
      * = admin
    </config>
    <bundle>mvn:io.ferrule/ferrule-shell/${project.version}</bundle>
  </feature>

  <feature name="ferrule-console" version="${project.version}" install="manual"
           description="Ferrule's pages, once Karaf has a web console">
    <feature>ferrule-core</feature>
    <bundle>mvn:com.google.code.gson/gson/${gson.version}</bundle>
    <bundle>mvn:org.apache.felix/org.apache.felix.healthcheck.api/${healthcheck.api.version}</bundle>
    <conditional>
      <condition>webconsole</condition>
      <bundle>mvn:io.ferrule/ferrule-console/${project.version}</bundle>
    </conditional>
  </feature>

  <feature name="ferrule-webconsole" version="${project.version}" install="manual"
           description="Karaf's web console on 127.0.0.1:8181, for a Karaf that has no HTTP service">
    <feature>ferrule-console</feature>
    <feature>webconsole</feature>
    <config name="org.apache.felix.http">
      org.apache.felix.http.host = 127.0.0.1
      org.osgi.service.http.port = 8181
    </config>
    <bundle start-level="30">mvn:org.apache.felix/org.apache.felix.http.servlet-api/6.1.0</bundle>
    <bundle start-level="30">mvn:org.apache.felix/org.apache.felix.http.jetty12/2.0.8</bundle>
    <!-- Those of the webconsole feature, which Karaf's download lacks. -->
    <bundle dependency="true" start-level="30">mvn:org.apache.karaf.webconsole/org.apache.karaf.webconsole.console/${karaf.version}</bundle>
    <bundle dependency="true" start-level="30">mvn:org.apache.karaf.webconsole/org.apache.karaf.webconsole.features/${karaf.version}</bundle>
    <bundle dependency="true" start-level="30">mvn:org.apache.karaf.webconsole/org.apache.karaf.webconsole.gogo/${karaf.version}</bundle>
    <bundle dependency="true" start-level="30">mvn:org.apache.karaf.webconsole/org.apache.karaf.webconsole.instance/${karaf.version}</bundle>
    <bundle dependency="true" start-level="30">mvn:org.apache.felix/org.apache.felix.webconsole.plugins.memoryusage/1.0.10</bundle>
  </feature>

  <feature name="ferrule-simulator" version="${project.version}" install="manual"
           description="Simulated devices, for trying Ferrule without hardware">
    <feature>ferrule-core</feature>
    <bundle>mvn:io.ferrule/ferrule-bacnet/${project.version}</bundle>
    <bundle>mvn:io.ferrule/ferrule-modbus/${project.version}</bundle>
    <bundle>mvn:io.ferrule/ferrule-s7/${project.version}</bundle>
    <bundle>mvn:io.ferrule/ferrule-simulator/${project.version}</bundle>
  </feature>
</features>
