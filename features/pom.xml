<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.ferrule</groupId>
    <artifactId>ferrule</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>ferrule-features</artifactId>
  <packaging>pom</packaging>
  <name>Ferrule for Karaf</name>
  <description>Karaf features, and the kar that holds their bundles</description>

  <dependencies>
    <!-- The distribution depends on every bundle, so they are all built before this module. -->
    <dependency>
      <groupId>io.ferrule</groupId>
      <artifactId>ferrule-runtime</artifactId>
      <version>${project.version}</version>
      <scope>provided</scope>
    </dependency>
    <!-- The verify goal takes the framework's own packages from this. -->
    <dependency>
      <groupId>org.apache.karaf.features</groupId>
      <artifactId>framework</artifactId>
      <version>${karaf.version}</version>
      <type>kar</type>
      <scope>provided</scope>
      <exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions>
    </dependency>
  </dependencies>

  <build>
    <finalName>ferrule-${project.version}</finalName>
    <plugins>
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <executions>
          <execution>
            <phase>process-resources</phase>
            <goals><goal>copy-resources</goal></goals>
            <configuration>
              <outputDirectory>${project.build.directory}/feature</outputDirectory>
              <resources>
                <resource>
                  <directory>src/main/feature</directory>
                  <filtering>true</filtering>
                </resource>
              </resources>
            </configuration>
          </execution>
          <execution>
            <id>licences</id>
            <phase>process-resources</phase>
            <goals><goal>copy-resources</goal></goals>
            <configuration>
              <outputDirectory>${project.build.outputDirectory}</outputDirectory>
              <resources>
                <resource>
                  <directory>..</directory>
                  <includes><include>LICENSE</include></includes>
                </resource>
                <resource>
                  <directory>../runtime/src/main/dist</directory>
                  <includes><include>THIRD-PARTY.md</include></includes>
                </resource>
              </resources>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>org.apache.karaf.tooling</groupId>
        <artifactId>karaf-maven-plugin</artifactId>
        <executions>
          <execution>
            <id>kar</id>
            <phase>package</phase>
            <goals><goal>kar</goal></goals>
            <configuration>
              <featuresFile>${project.build.directory}/feature/feature.xml</featuresFile>
              <ignoreDependencyFlag>true</ignoreDependencyFlag>
              <classifier>karaf</classifier>
            </configuration>
          </execution>
          <execution>
            <id>verify</id>
            <phase>verify</phase>
            <goals><goal>verify</goal></goals>
            <configuration>
              <descriptors>
                <descriptor>mvn:org.apache.karaf.features/framework/${karaf.version}/xml/features</descriptor>
                <descriptor>mvn:org.apache.karaf.features/standard/${karaf.version}/xml/features</descriptor>
                <descriptor>${project.baseUri}target/feature/feature.xml</descriptor>
              </descriptors>
              <distribution>org.apache.karaf.features:framework</distribution>
              <javase>17</javase>
              <!-- The webconsole feature leaves the choice of an HTTP service open. -->
              <framework><feature>framework</feature><feature>felix-http</feature></framework>
              <features><feature>ferrule*</feature></features>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
