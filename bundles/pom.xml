<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.ferrule</groupId>
    <artifactId>ferrule</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>ferrule-bundles</artifactId>
  <packaging>pom</packaging>
  <name>Ferrule bundles</name>

  <modules>
    <module>core/api</module>
    <module>core/internal</module>
    <module>core/mapping</module>
    <module>core/polling</module>
    <module>core/transport</module>
    <module>core/points</module>
    <module>core/config</module>
    <module>core/updater</module>
    <module>protocols/modbus</module>
    <module>protocols/bacnet</module>
    <module>protocols/s7</module>
    <module>drivers/bacnet-ptp</module>
    <module>drivers/cm4</module>
    <module>drivers/modbus-master</module>
    <module>drivers/ppi</module>
    <module>servers/modbus-slave</module>
    <module>servers/modbus-bridge</module>
    <module>servers/bacnet-server</module>
    <module>servers/ppi-slave</module>
    <module>ui/console</module>
    <module>ui/convert</module>
    <module>ui/shell</module>
    <module>ui/web</module>
    <module>simulator</module>
  </modules>

  <dependencies>
    <dependency>
      <groupId>org.osgi</groupId>
      <artifactId>osgi.annotation</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.osgi</groupId>
      <artifactId>org.osgi.service.component.annotations</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.osgi</groupId>
      <artifactId>org.osgi.service.metatype.annotations</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>biz.aQute.bnd</groupId>
        <artifactId>bnd-maven-plugin</artifactId>
        <configuration>
          <bnd><![CDATA[
            Bundle-SymbolicName: io.$[replacestring;${project.artifactId};-;.]
            Bundle-Vendor: Ferrule
            Import-Package: !org.jspecify.*, *
            -conditionalpackage.internal: io.ferrule.internal.*
            -conditionalpackage.modbus: io.ferrule.modbus.pdu.*, io.ferrule.modbus.link, io.ferrule.modbus.server
            -noimportjava: true
            -noextraheaders: true
          ]]></bnd>
        </configuration>
        <executions>
          <execution>
            <goals><goal>bnd-process</goal></goals>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <skipIfEmpty>true</skipIfEmpty>
          <archive>
            <manifestFile>${project.build.outputDirectory}/META-INF/MANIFEST.MF</manifestFile>
          </archive>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
