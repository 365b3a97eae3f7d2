<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.mcptt</groupId>
    <artifactId>mcptt-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>mcptt-toolkit</artifactId>
  <packaging>bundle</packaging>
  <name>MCPTT toolkit</name>

  <properties>
    <bundle.name>mcptt.toolkit</bundle.name>
    <!-- What procedures are written with. The other packages are only ever copied into the bundles that use them. -->
    <bundle.exports>org.mcptt.toolkit.config,  org.mcptt.toolkit.emergency, org.mcptt.toolkit.focus,
      org.mcptt.toolkit.mcptt, org.mcptt.toolkit.net, org.mcptt.toolkit.sdp</bundle.exports>
    <bundle.imports>!io.netty.*, !org.mcptt.toolkit.*, *</bundle.imports>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.mcptt</groupId>
      <artifactId>mcptt-api</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.netty</groupId>
      <artifactId>netty-transport</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
