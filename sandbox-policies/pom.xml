<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.routebox</groupId>
    <artifactId>routebox-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>sandbox-policies</artifactId>
  <description>Policies as data files, budgets and the watchdog.</description>

  <properties>
    <module.name>io.routebox.policy</module.name>
    <module.mayUse>io.routebox:documents,io.routebox:engine-api</module.mayUse>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.routebox</groupId>
      <artifactId>engine-api</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.routebox</groupId>
      <artifactId>documents</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
