<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.routebox</groupId>
    <artifactId>routebox-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>engine-support</artifactId>
  <description>What Routebox's own engines share. No API.</description>

  <properties>
    <module.name>io.routebox.engine.internal</module.name>
    <module.mayUse>io.routebox:documents,io.routebox:engine-api,io.routebox:terms</module.mayUse>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.routebox</groupId>
      <artifactId>terms</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.routebox</groupId>
      <artifactId>sandbox-policies</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
