<?xml version="1.0" encoding="UTF-8"?>
<!-- The log of a running gateway: to stdout, and to five files of 1 MB in data/log/.
     A copy in a home's etc/ is used instead of this one, from the next start. -->
<configuration>
  <!-- Text from users and devices cannot start a line: in a message each control character becomes
       "?", and every line of a stack trace is indented. -->
  <property name="MESSAGE" value="%replace(%msg){'[\p{Cc}\p{Zl}\p{Zp}]','?'}"/>
  <property name="TRACE" value="%replace(%replace(%ex{20}){'[\p{Cc}&amp;&amp;[^\t\r\n]]','?'}){'(?m)^','    '}"/>
  <property name="LINE" value="%d{yyyy-MM-dd HH:mm:ss.SSS} %-5level ${MESSAGE}%n${TRACE}%nopex"/>

  <appender name="stdout" class="ch.qos.logback.core.ConsoleAppender">
    <encoder><pattern>${LINE}</pattern></encoder>
  </appender>

  <appender name="file" class="ch.qos.logback.core.rolling.RollingFileAppender">
    <file>${ferrule.logs}/ferrule.log</file>
    <rollingPolicy class="ch.qos.logback.core.rolling.FixedWindowRollingPolicy">
      <fileNamePattern>${ferrule.logs}/ferrule.%i.log</fileNamePattern>
      <minIndex>1</minIndex>
      <maxIndex>4</maxIndex>
    </rollingPolicy>
    <triggeringPolicy class="ch.qos.logback.core.rolling.SizeBasedTriggeringPolicy">
      <maxFileSize>1MB</maxFileSize>
      <!-- The size is next looked at once the wall clock has moved on by this much. Unless that is
           negative, a clock that is set back lets the file grow without limit. -->
      <checkIncrement>-100000 days</checkIncrement>
    </triggeringPolicy>
    <encoder><pattern>${LINE}</pattern></encoder>
  </appender>

  <logger name="org.apache.felix" level="WARN"/>
  <!-- It would warn of every plugin that is also written for Karaf's older servlet API. -->
  <logger name="org.apache.felix.webconsole" level="ERROR"/>
  <logger name="org.eclipse.jetty" level="WARN"/>
  <!-- It would warn of the way in which Felix sets the limit on uploads. -->
  <logger name="org.eclipse.jetty.ee11.servlet.ServletContextHandler" level="ERROR"/>
  <logger name="org.ops4j" level="WARN"/>
  <root level="${ferrule.log.level:-INFO}">
    <appender-ref ref="stdout"/>
    <appender-ref ref="${ferrule.log.appender:-file}"/>
  </root>
</configuration>
