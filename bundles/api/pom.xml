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
  <artifactId>mcptt-api</artifactId>
  <packaging>bundle</packaging>
  <name>MCPTT API</name>

  <properties>
    <bundle.name>mcptt.api</bundle.name>
    <!-- A bundle that provides a service imports one minor version of its package. These packages have grown only by
         what such a bundle need not implement, so they are exported under their released versions too. -->
    <bundle.exports>
      org.mcptt.api.body;-noimport:=true, org.mcptt.api.body;-noimport:=true;version=1.0.0,
      org.mcptt.api.directory;-noimport:=true, org.mcptt.api.directory;-noimport:=true;version=1.0.0,
      org.mcptt.api.floor;-noimport:=true, org.mcptt.api.floor;-noimport:=true;version=1.0.0,
      org.mcptt.api.function;-noimport:=true, org.mcptt.api.function;-noimport:=true;version=1.0.0,
      org.mcptt.api.media;-noimport:=true, org.mcptt.api.media;-noimport:=true;version=1.0.0,
      org.mcptt.api.operations;-noimport:=true, org.mcptt.api.operations;-noimport:=true;version=1.0.0,
      org.mcptt.api.routing;-noimport:=true, org.mcptt.api.routing;-noimport:=true;version=1.0.0,
      org.mcptt.api.*;-noimport:=true
    </bundle.exports>
  </properties>
</project>
