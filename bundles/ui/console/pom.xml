<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.ferrule</groupId>
    <artifactId>ferrule-bundles</artifactId>
    <version>0.2.0</version>
    <relativePath>../..</relativePath>
  </parent>

  <artifactId>ferrule-console</artifactId>
  <name>Ferrule console</name>
  <description>Pages, JSON routes, health checks and metrics, as a Felix web console plugin</description>

  <dependencies>
    <dependency>
      <groupId>io.ferrule</groupId>
      <artifactId>ferrule-internal</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>io.ferrule</groupId>
      <artifactId>ferrule-api</artifactId>
    </dependency>
    <dependency>
      <groupId>com.google.code.gson</groupId>
      <artifactId>gson</artifactId>
    </dependency>
    <dependency>
      <groupId>de.siegmar</groupId>
      <artifactId>fastcsv</artifactId>
    </dependency>
    <dependency>
      <groupId>javax.servlet</groupId>
      <artifactId>javax.servlet-api</artifactId>
      <version>3.1.0</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.felix</groupId>
      <artifactId>org.apache.felix.healthcheck.api</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.osgi</groupId>
      <artifactId>osgi.core</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.osgi</groupId>
      <artifactId>org.osgi.service.metatype</artifactId>
      <version>1.4.1</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.webjars.npm</groupId>
      <artifactId>tabulator-tables</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.webjars.npm</groupId>
      <artifactId>marked</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>io.ferrule</groupId>
      <artifactId>ferrule-testkit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource><directory>src/main/resources</directory></resource>
      <!-- The manual is in the bundle, so that it needs no Internet, and is there on Karaf too. -->
      <resource>
        <directory>../../../docs</directory>
        <targetPath>pages/manual</targetPath>
        <includes><include>**/*.md</include><include>**/*.png</include></includes>
      </resource>
    </resources>
    <plugins>
      <plugin>
        <!-- Of the JavaScript libraries, only the files that the pages load, and their licences. -->
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <phase>generate-resources</phase>
            <goals><goal>unpack-dependencies</goal></goals>
            <configuration>
              <includeGroupIds>org.webjars.npm</includeGroupIds>
              <includes>**/tabulator_esm.min.js,**/tabulator.min.css,**/marked.esm.js,**/LICENSE*</includes>
              <outputDirectory>${project.build.outputDirectory}/pages/lib</outputDirectory>
              <overWriteReleases>true</overWriteReleases>
              <fileMappers>
                <fileMapper implementation="org.codehaus.plexus.components.io.filemappers.RegExpFileMapper">
                  <pattern>^.*/webjars/([^/]+)/.*/</pattern>
                  <replacement>$1/</replacement>
                </fileMapper>
              </fileMappers>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>biz.aQute.bnd</groupId>
        <artifactId>bnd-maven-plugin</artifactId>
        <configuration>
          <!-- Karaf has servlet API 3.1 or 4. The console runs on while a service is away, so it requires none. -->
          <bnd><![CDATA[
            Bundle-SymbolicName: io.ferrule.console
            Import-Package: !org.jspecify.*, javax.servlet.*;version="[3.1,5)", *
            -dsannotations-options: norequirements
          ]]></bnd>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
